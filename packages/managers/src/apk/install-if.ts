import type { Pool } from "@solvkit/core";
import { REL_AND, REL_UNLESS, type Store, SUPPLEMENTS, storeOf } from "@solvkit/core/internal";

/** A package's `install_if`, as the ids of dependencies. */
export interface Conditions {
  readonly solvable: number;
  readonly present: readonly number[];
  readonly absent: readonly number[];
}

/** The readers store `a b !c` as the supplement (b ∧ a) unless c. */
function conditionsOf({ rels }: Store, solvable: number, supplement: number): Conditions {
  const present: number[] = [];
  const absent: number[] = [];
  const pending = [supplement];
  for (const dep of pending) {
    const operator = dep < 0 ? rels.op(dep) : undefined;
    if (operator !== REL_AND && operator !== REL_UNLESS) present.push(dep);
    else {
      pending.push(rels.left(dep));
      (operator === REL_AND ? pending : absent).push(rels.right(dep));
    }
  }
  return { solvable, present, absent };
}

type ConditionsByName = ReadonlyMap<number, readonly Conditions[]>;

const KNOWN = new WeakMap<Store, { revision: number; byName: ConditionsByName }>();

/** Every `install_if` of the pool, under the id of each name that it wants present. The pool is gone through once. */
export function conditionsByName(pool: Pool): ConditionsByName {
  const store = storeOf(pool);
  const known = KNOWN.get(store);
  if (known?.revision === store.revision) return known.byName;
  const byName = new Map<number, Conditions[]>();
  for (let p = 0; p < store.solvables.count; p++) {
    for (const supplement of store.solvables.depList(p, SUPPLEMENTS)) {
      if (!store.isProvider(p)) continue;
      const conditions = conditionsOf(store, p, supplement);
      for (const dep of conditions.present) {
        const name = store.rels.nameOf(dep);
        if (byName.get(name)?.push(conditions) === undefined) byName.set(name, [conditions]);
      }
    }
  }
  KNOWN.set(store, { revision: store.revision, byName });
  return byName;
}
