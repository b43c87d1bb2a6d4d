import { CONFLICTS, RECOMMENDS } from "@solvkit/core/internal";
import { conflictVictims } from "@solvkit/solver/internal";
import type { Packages } from "./packages.js";

/** What apt's documented defaults give for each Priority. */
const RANKS: Readonly<Record<string, number>> = { required: 3, important: 2, standard: 1, optional: -1, extra: -2 };
const VITAL = 100;
/** A vital package outweighs any number of others. */
const OVERRIDING = 5000;

/** What a version needs or recommends. */
export function needsOf(packages: Packages, p: number): number[] {
  return [...packages.hardDeps(p), ...packages.store.solvables.depList(p, RECOMMENDS)];
}

/**
 * How much of the system leans on each package, given the version that each is headed for. When two packages cannot
 * both have their way, the heavier one does. The result is by the key of the package.
 */
export function weigh(packages: Packages, heading: readonly number[]): Map<number, number> {
  const { store } = packages;
  const present = new Set(heading);
  const own = new Map<number, number>();
  const add = (weights: Map<number, number>, p: number, amount: number): void => {
    weights.set(packages.keyOf(p), (weights.get(packages.keyOf(p)) ?? 0) + amount);
  };
  const keys = new Set(heading.map((p) => packages.keyOf(p)));
  const leanedOn = (p: number, dep: number): number[] =>
    [...new Map(packages.providers(p, dep).map((q) => [packages.keyOf(q), q])).values()].filter((q) =>
      keys.has(packages.keyOf(q)),
    );
  for (const p of heading) {
    const old = packages.installed(p);
    const isOffered =
      old !== undefined &&
      (p !== old || packages.versions(old).some((q) => q !== old && packages.isSameVersion(q, old)));
    add(own, p, (RANKS[packages.rank(p)] ?? 0) + (packages.isVital(p) ? VITAL : 0) + Number(isOffered));
    for (const dep of needsOf(packages, p)) for (const q of leanedOn(p, dep)) add(own, q, 1);
    for (const dep of store.solvables.depList(p, CONFLICTS))
      for (const q of conflictVictims(store, p, dep)) if (present.has(q)) add(own, q, -1);
  }
  const weights = new Map(own);
  for (const p of heading) {
    const passedOn = Math.max(0, own.get(packages.keyOf(p)) ?? 0);
    for (const dep of needsOf(packages, p)) for (const q of leanedOn(p, dep)) add(weights, q, passedOn);
    if (packages.isVital(p)) add(weights, p, OVERRIDING);
  }
  return weights;
}
