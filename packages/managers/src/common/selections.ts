import type { Pool, Selection, Solvable } from "@solvkit/core";

/** The union of many selections. */
export function unionOf(pool: Pool, selections: readonly Selection[]): Selection {
  if (selections.length < 2) return selections[0] ?? pool.selection();
  const middle = selections.length >> 1;
  return unionOf(pool, selections.slice(0, middle)).union(unionOf(pool, selections.slice(middle)));
}

/** The packages of a name, installed or on offer. */
export function namesakesOf(pool: Pool, name: string): Solvable[] {
  return pool.selection({ name: pool.dep(name) }).solvables();
}
