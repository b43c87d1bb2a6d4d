import type { Solvable } from "@solvkit/core";

/** Orders text by code unit, the same in every locale. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

/** A package beside its name, which is slow to decode for each comparison. */
export interface Named {
  readonly solvable: Solvable;
  readonly name: string;
}

/** By name, then from old to new, then by architecture and load order. */
export function comparePackages({ solvable: a, name: nameA }: Named, { solvable: b, name: nameB }: Named): number {
  return compareText(nameA, nameB) || a.compareVersion(b) || compareText(a.arch, b.arch) || a.id - b.id;
}

/** Sorts in the order of {@link comparePackages}. */
export function sortByPackage<T>(items: readonly T[], packageOf: (item: T) => Solvable): T[] {
  const keyed = items.map((item) => ({ item, solvable: packageOf(item), name: packageOf(item).name }));
  return keyed.sort(comparePackages).map(({ item }) => item);
}

/** Each once, in the order of {@link sortByPackage}. */
export function sortPackages(solvables: Iterable<Solvable>): Solvable[] {
  return sortByPackage([...new Set(solvables)], (solvable) => solvable);
}
