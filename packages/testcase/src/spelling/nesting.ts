import { SolvkitError } from "@solvkit/core";
import { MAX_DEP_DEPTH, type Store } from "@solvkit/core/internal";

/** The depth of each relation met so far, so that a long chain is not walked again for every link. */
const KNOWN_DEPTHS = new WeakMap<Store, Map<number, number>>();

export function checkDepth(depth: number): void {
  if (depth <= MAX_DEP_DEPTH) return;
  throw new SolvkitError("LIMIT_EXCEEDED", `a dependency is nested more than ${MAX_DEP_DEPTH} levels deep`);
}

function depthOf(store: Store, dep: number): number {
  if (dep >= 0) return 0;
  const known = KNOWN_DEPTHS.get(store) ?? new Map<number, number>();
  KNOWN_DEPTHS.set(store, known);
  const depth =
    known.get(dep) ?? 1 + Math.max(depthOf(store, store.rels.left(dep)), depthOf(store, store.rels.right(dep)));
  known.set(dep, depth);
  return depth;
}

/** Interns a relation that is within the nesting limit. `genid op` and `a = 1 = 1` nest without parentheses. */
export function relate(store: Store, left: number, op: number, right: number): number {
  if (left < 0 || right < 0) checkDepth(1 + Math.max(depthOf(store, left), depthOf(store, right)));
  return store.rels.intern(left, op, right);
}
