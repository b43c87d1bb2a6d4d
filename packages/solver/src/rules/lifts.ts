import type { Job, SetBit } from "@solvkit/core";
import { isComparison, REL_ARCH, REL_EQ, type Store } from "@solvkit/core/internal";
import type { IllegalChange } from "../policy/replacements.js";
import type { Run } from "../run.js";
import { withBuddies } from "./job-rules.js";
import { BEST, BLACKLIST, DIST_UPGRADE, INFARCH, STRICT_PRIORITY } from "./rule-kinds.js";

/** What a job switches off for as long as it stands. */
export interface Lift {
  readonly rules: readonly number[];
  /** Installed packages that need not stay, and for which no replacement is sought. */
  readonly released: readonly number[];
}

const FORGIVEN_BY: Readonly<Record<IllegalChange, SetBit>> = {
  downgrade: "evr",
  archChange: "arch",
  vendorChange: "vendor",
  nameChange: "name",
};

/** The job's set bits, with those that follow from its target. */
function setBitsOf(store: Store, job: Job): Set<SetBit> {
  const { rels, strings } = store;
  const { target } = job;
  const bits = new Set(job.set);
  if (bits.delete("noAutoSet")) return bits;
  if (target.kind === "solvable") return new Set([...bits, "name", "evr", "arch", "vendor", "repo"]);
  if (!("dep" in target)) return bits;
  const dep = target.dep.id;
  if (target.kind === "name") bits.add("name");
  if (target.kind === "name" && rels.is(dep, REL_EQ)) {
    bits.add(store.namesRelease(strings.text(rels.nameOf(rels.right(dep)))) ? "evr" : "ev");
  }
  if (rels.is(dep < 0 && isComparison(rels.op(dep)) ? rels.left(dep) : dep, REL_ARCH)) bits.add("arch");
  return bits;
}

/** The rules of one class that start with ¬p for a package p that passes the test. */
function rulesAgainst(run: Run, kind: number, test: (p: number) => boolean): number[] {
  return run.rulesOf(kind).filter((rule) => test(-run.clauses.first(rule)));
}

function rulesForNames(run: Run, kind: number, packages: readonly number[]): number[] {
  const { name } = run.context.store.solvables;
  const names = new Set(packages.map((p) => name[p]));
  return names.size === 0 ? [] : rulesAgainst(run, kind, (p) => names.has(name[p]));
}

function releasedByInstall(run: Run, job: Job, bits: ReadonlySet<SetBit>): number[] {
  const candidates = run.request.listed(job);
  const { store } = run.context;
  const { evr } = store.solvables;
  const isExact = bits.has("evr") && bits.has("arch") && bits.has("vendor");
  if (candidates.some((p) => store.isInstalled(p))) {
    // Asking for exactly the installed package overrides the demand for its best update.
    return isExact && job.target.kind === "solvable" && run.rulesOf(BEST).length > 0 ? [...candidates] : [];
  }
  const displaced = run.replacements.displacedByAll(candidates);
  if (isExact) return displaced;
  const isForgiven = (old: number, p: number): boolean => {
    const faults = run.replacements.illegalChanges(old, p).filter((change) => !bits.has(FORGIVEN_BY[change]));
    if (faults.length !== 1 || faults[0] !== "downgrade") return faults.length === 0;
    return bits.has("ev") && store.compareEvr(evr[old], evr[p], "ignoreRelease") !== 0;
  };
  return displaced.filter((old) => candidates.every((p) => isForgiven(old, p)));
}

function liftOfInstall(run: Run, job: Job): Lift {
  const { store } = run.context;
  const bits = setBitsOf(store, job);
  const candidates = run.request.listed(job);
  if (bits.size === 0) return { rules: [], released: [] };
  const selected = new Set(candidates);
  const rules: number[][] = [];
  if (bits.has("arch")) {
    const inferior = rulesAgainst(run, INFARCH, (p) => selected.has(p)).map((rule) => -run.clauses.first(rule));
    rules.push(rulesForNames(run, INFARCH, inferior));
  }
  if (bits.has("repo"))
    rules.push(rulesForNames(run, DIST_UPGRADE, candidates), rulesForNames(run, STRICT_PRIORITY, candidates));
  if (bits.has("evr")) rules.push(rulesAgainst(run, BLACKLIST, (p) => selected.has(p)));

  return {
    rules: rules.flat(),
    released: run.context.installed.length === 0 ? [] : releasedByInstall(run, job, bits),
  };
}

function liftOfErase(run: Run, job: Job): Lift {
  const { context, clauses, request } = run;
  const { store } = context;
  const released = withBuddies(run, request.selected(job)).filter((p) => store.isInstalled(p));
  const namesArch = store.flags.implicitObsoleteUsesColors && setBitsOf(store, job).has("arch");
  const needsErased = (rule: number): boolean => clauses.list(rule).some((twin) => released.includes(twin));
  const dependents = namesArch
    ? run
        .rulesOf(INFARCH)
        .filter(needsErased)
        .map((rule) => -clauses.first(rule))
    : [];
  if (dependents.length > 0) context.monitor.logSince("0.7.25")?.(`erase job lifts lock-step: ${job}`);
  return { rules: rulesForNames(run, INFARCH, dependents), released };
}

export function liftOf(run: Run, job: Job): Lift {
  if (job.action === "install") return liftOfInstall(run, job);
  if (job.action === "erase") return liftOfErase(run, job);
  const locked = job.action === "lock" ? run.request.selected(job).filter((p) => run.context.store.isInstalled(p)) : [];
  return { rules: rulesForNames(run, DIST_UPGRADE, locked), released: [] };
}
