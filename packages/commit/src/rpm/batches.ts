import type { Solvable } from "@solvkit/core";
import { type CommitStep, incomingOf, outgoingOf } from "../steps.js";

/** Steps that one call of rpm, and so one of its transactions, carries out. */
export interface Batch {
  readonly mode: "--upgrade" | "--install" | "--erase";
  readonly steps: readonly CommitStep[];
}

/** For each requirement of a package, or of its scriptlets alone (`marked`), the packages that meet it. */
function needsOf(solvable: Solvable, part: "marked" | "all"): Solvable[][] {
  return solvable.lookupDeps("solvable:requires", part).map((dep) => solvable.pool.whatProvides(dep));
}

/** `start`, and those of `candidates` that need one of them, directly or not. */
function withDependents(start: readonly CommitStep[], candidates: readonly CommitStep[]): Set<CommitStep> {
  const dependents = new Map<Solvable, CommitStep[]>();
  for (const step of start.length > 0 ? candidates : []) {
    for (const provider of needsOf(step.solvable, "all").flat()) {
      const list = dependents.get(provider) ?? [];
      dependents.set(provider, list);
      list.push(step);
    }
  }
  const found = new Set(start);
  for (const { solvable } of found) for (const step of dependents.get(solvable) ?? []) found.add(step);
  return found;
}

/** The names that `--upgrade` must not see: it takes away other versions and architectures, which are meant to stay. */
function namesSideBySide(
  installs: readonly CommitStep[],
  installed: readonly Solvable[],
  kept: readonly Solvable[],
): Set<string> {
  const names = new Set(kept.map(({ name }) => name));
  const seen = new Set(installed.map(({ name }) => name));
  for (const { solvable, multiversion } of installs) {
    if (multiversion && seen.has(solvable.name)) names.add(solvable.name);
    seen.add(solvable.name);
  }
  return names;
}

/** rpm's command has one mode a call, so a plan that both upgrades and installs beside needs two. */
function installBatches(installs: readonly CommitStep[], sideBySide: ReadonlySet<string>): Batch[] {
  const beside = installs.filter(({ solvable }) => sideBySide.has(solvable.name));
  if (beside.length === 0) return [{ mode: "--upgrade", steps: installs }];
  const fresh = installs.filter(({ replaces }) => replaces.length === 0);
  if (new Set([...beside, ...fresh]).size === installs.length) return [{ mode: "--install", steps: installs }];
  const later = withDependents(beside, fresh);
  const laterPackages = new Set(incomingOf([...later]));
  const first = installs.filter((step) => !later.has(step));
  const mustWait = ({ solvable }: CommitStep) =>
    needsOf(solvable, "marked").some(
      (providers) => providers.some((one) => laterPackages.has(one)) && !providers.some((one) => one.isInstalled),
    );
  const order = first.some(mustWait) ? installs : [...first, ...installs.filter((step) => later.has(step))];
  const batches: { mode: Batch["mode"]; steps: CommitStep[] }[] = [];
  for (const step of order) {
    const mode = later.has(step) ? "--install" : "--upgrade";
    if (batches.at(-1)?.mode !== mode) batches.push({ mode, steps: [] });
    batches.at(-1)?.steps.push(step);
  }
  return batches;
}

/**
 * The fewest calls of rpm that carry out the steps: the installs and upgrades, and then the erasures. rpm orders each
 * call itself. An erasure comes first only if its scriptlets need a package that the upgrades take away for good.
 */
export function batchesOf(steps: readonly CommitStep[], installed: readonly Solvable[]): Batch[] {
  const installs = steps.filter(({ action }) => action !== "erase");
  const erasures = steps.filter(({ action }) => action === "erase");
  const outgoing = new Set(steps.flatMap(outgoingOf));
  const replaced = new Set(installs.flatMap(outgoingOf));
  const incoming = new Set(incomingOf(steps));
  const outlastsInstalls = (one: Solvable) => (one.isInstalled ? !replaced.has(one) : incoming.has(one));
  const losesHelper = ({ solvable }: CommitStep) =>
    needsOf(solvable, "marked").some(
      (providers) => providers.some((one) => replaced.has(one)) && !providers.some(outlastsInstalls),
    );
  const early = withDependents(erasures.filter(losesHelper), erasures);
  const kept = installed.filter((solvable) => !outgoing.has(solvable));
  const batches: Batch[] = [
    { mode: "--erase", steps: erasures.filter((step) => early.has(step)) },
    ...installBatches(installs, namesSideBySide(installs, installed, kept)),
    { mode: "--erase", steps: erasures.filter((step) => !early.has(step)) },
  ];
  return batches.filter((batch) => batch.steps.length > 0);
}
