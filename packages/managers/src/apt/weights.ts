import { CONFLICTS, RECOMMENDS } from "@solvkit/core/internal";
import { alternativesOf, conflictVictims } from "@solvkit/solver/internal";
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
  const byKey = new Map(heading.map((p) => [packages.keyOf(p), p]));
  const namedBy = (p: number, alternative: number): number | undefined => {
    const builds = packages.named(store.rels.nameOf(alternative)).filter((q) => present.has(q));
    return builds.find((q) => packages.archId(q) === packages.archId(p)) ?? builds[0];
  };
  const alternatives = (p: number): number[] => needsOf(packages, p).flatMap((dep) => alternativesOf(store, dep));
  for (const p of heading) {
    const old = packages.installed(p);
    const isObsolete = p === old && !packages.versions(p).some((q) => packages.isCopy(q));
    const rank = isObsolete ? RANKS.extra : (RANKS[packages.rank(p)] ?? 0) + Number(old !== undefined);
    add(own, p, rank + (packages.isVital(p) ? VITAL : 0));
    for (const alternative of alternatives(p)) {
      const q = namedBy(p, alternative);
      if (q !== undefined && packages.providers(p, alternative).includes(q)) add(own, q, 1);
    }
    for (const dep of store.solvables.depList(p, CONFLICTS))
      for (const q of conflictVictims(store, p, dep))
        if (present.has(q) && store.solvables.name[q] === store.rels.nameOf(dep)) add(own, q, -1);
  }
  const weights = new Map(own);
  for (const p of heading) {
    const passedOn = Math.max(0, own.get(packages.keyOf(p)) ?? 0);
    for (const alternative of alternatives(p)) {
      const providers = packages.providers(p, alternative).map((q) => byKey.get(packages.keyOf(q)));
      for (const q of new Set([namedBy(p, alternative), ...providers])) if (q !== undefined) add(weights, q, passedOn);
    }
    if (packages.isVital(p)) add(weights, p, OVERRIDING);
  }
  return weights;
}
