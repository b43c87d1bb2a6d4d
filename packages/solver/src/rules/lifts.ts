import type { Job, SetBit } from "@solvkit/core";
import { isComparison, REL_ARCH, REL_EQ, type Store } from "@solvkit/core/internal";
import type { IllegalChange } from "../policy/replacements.js";
import { withBuddies } from "./job-rules.js";
import { BEST, BLACKLIST, DIST_UPGRADE, INFARCH, STRICT_PRIORITY } from "./rule-kinds.js";
import type { RuleMaking } from "./rule-making.js";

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
function rulesAgainst(making: RuleMaking, kind: number, test: (p: number) => boolean): number[] {
  return making.rules.ofKind(kind).filter((rule) => test(-making.clauses.first(rule)));
}

function rulesForNames(making: RuleMaking, kind: number, packages: readonly number[]): number[] {
  const { name } = making.context.store.solvables;
  const names = new Set(packages.map((p) => name[p]));
  return names.size === 0 ? [] : rulesAgainst(making, kind, (p) => names.has(name[p]));
}

function releasedByInstall(making: RuleMaking, job: Job, bits: ReadonlySet<SetBit>): number[] {
  const candidates = making.request.listed(job);
  const { store } = making.context;
  const { evr } = store.solvables;
  const isExact = bits.has("evr") && bits.has("arch") && bits.has("vendor");
  if (candidates.some((p) => store.isInstalled(p))) {
    // Asking for exactly the installed package overrides the demand for its best update.
    return isExact && job.target.kind === "solvable" && making.rules.ofKind(BEST).length > 0 ? [...candidates] : [];
  }
  const displaced = making.replacements.displacedByAll(candidates);
  if (isExact) return displaced;
  const isForgiven = (old: number, p: number): boolean => {
    const faults = making.replacements.illegalChanges(old, p).filter((change) => !bits.has(FORGIVEN_BY[change]));
    if (faults.length !== 1 || faults[0] !== "downgrade") return faults.length === 0;
    return bits.has("ev") && store.compareEvr(evr[old], evr[p], "ignoreRelease") !== 0;
  };
  return displaced.filter((old) => candidates.every((p) => isForgiven(old, p)));
}

function liftOfInstall(making: RuleMaking, job: Job): Lift {
  const { store } = making.context;
  const bits = setBitsOf(store, job);
  const candidates = making.request.listed(job);
  if (bits.size === 0) return { rules: [], released: [] };
  const selected = new Set(candidates);
  const rules: number[][] = [];
  if (bits.has("arch")) {
    const inferior = rulesAgainst(making, INFARCH, (p) => selected.has(p)).map((rule) => -making.clauses.first(rule));
    rules.push(rulesForNames(making, INFARCH, inferior));
  }
  if (bits.has("repo"))
    rules.push(rulesForNames(making, DIST_UPGRADE, candidates), rulesForNames(making, STRICT_PRIORITY, candidates));
  if (bits.has("evr")) rules.push(rulesAgainst(making, BLACKLIST, (p) => selected.has(p)));

  return {
    rules: rules.flat(),
    released: making.context.installed.length === 0 ? [] : releasedByInstall(making, job, bits),
  };
}

function liftOfErase(making: RuleMaking, job: Job): Lift {
  const { context, clauses, request } = making;
  const { store } = context;
  const released = withBuddies(making, request.selected(job)).filter((p) => store.isInstalled(p));
  const namesArch = store.flags.implicitObsoleteUsesColors && setBitsOf(store, job).has("arch");
  const needsErased = (rule: number): boolean => clauses.list(rule).some((twin) => released.includes(twin));
  const dependents = namesArch
    ? making.rules
        .ofKind(INFARCH)
        .filter(needsErased)
        .map((rule) => -clauses.first(rule))
    : [];
  return { rules: rulesForNames(making, INFARCH, dependents), released };
}

export function liftOf(making: RuleMaking, job: Job): Lift {
  if (job.action === "install") return liftOfInstall(making, job);
  if (job.action === "erase") return liftOfErase(making, job);
  const locked =
    job.action === "lock" ? making.request.selected(job).filter((p) => making.context.store.isInstalled(p)) : [];
  return { rules: rulesForNames(making, DIST_UPGRADE, locked), released: [] };
}
