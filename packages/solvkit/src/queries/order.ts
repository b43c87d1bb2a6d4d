import type { Solvable } from "@solvkit/core";

/** Orders text by code unit, the same in every locale. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

/** Each once: by name, then from old to new, then by architecture and load order. */
export function sortPackages(solvables: Iterable<Solvable>): Solvable[] {
  const named = [...new Set(solvables)].map((solvable) => ({ solvable, name: solvable.name }));
  named.sort(({ solvable: a, name: nameA }, { solvable: b, name: nameB }) => {
    return compareText(nameA, nameB) || a.compareVersion(b) || compareText(a.arch, b.arch) || a.id - b.id;
  });
  return named.map(({ solvable }) => solvable);
}
