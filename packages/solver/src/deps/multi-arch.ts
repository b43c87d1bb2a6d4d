import type { Job } from "@solvkit/core";
import { isComparison, REL_ARCH, REL_MULTIARCH, REL_OR, type Store, targetIds } from "@solvkit/core/internal";
import type { SolveContext } from "../context.js";

/** The alternatives of `a | b | c`, in the order written. */
export function alternativesOf(store: Store, dep: number): number[] {
  const alternatives: number[] = [];
  let rest = dep;
  for (; store.rels.is(rest, REL_OR); rest = store.rels.right(rest)) alternatives.push(store.rels.left(rest));
  alternatives.push(rest);
  return alternatives;
}

/** The name of `name`, `name:any` or `name:i386`, with its qualifier but without a version. */
function withoutVersion({ rels }: Store, dep: number): number {
  return dep < 0 && isComparison(rels.op(dep)) ? rels.left(dep) : dep;
}

/** The offset of the providers that can serve `user`: on a Debian system of several architectures, not all can. */
export function providersFor(store: Store, user: number, dep: number): number {
  const { index } = store;
  const multiArch = index.multiArch;
  if (multiArch === undefined || !multiArch.isMixed) return index.offset(dep);
  const serving = alternativesOf(store, dep).flatMap((alternative) => {
    const name = withoutVersion(store, alternative);
    const isQualified = store.rels.is(name, REL_ARCH) || store.rels.is(name, REL_MULTIARCH);
    return index.list(alternative).filter((p) => isQualified || multiArch.serves(p, user, name));
  });
  return index.internList([...new Set(serving)].sort((a, b) => a - b));
}

/** Whom a conflict hits. Debian's reach every architecture, but never another build of the package itself. */
export function conflictVictims(store: Store, owner: number, dep: number): number[] {
  const { index } = store;
  if (index.multiArch === undefined) return index.list(dep);
  const { rels, solvables } = store;
  const name = withoutVersion(store, dep);
  let plain = dep;
  if (rels.is(name, REL_MULTIARCH))
    plain = name === dep ? rels.left(name) : rels.intern(rels.left(name), rels.op(dep), rels.right(dep));
  return index.list(plain).filter((p) => solvables.name[p] !== solvables.name[owner]);
}

/** What a job selects. To install a name without an architecture means the machine's own, where that exists. */
export function candidatesOf({ pool, store, index: { multiArch } }: SolveContext, { action, target }: Job): number[] {
  const selected = targetIds(pool, target);
  if (!multiArch?.isMixed || action !== "install" || !("dep" in target)) return selected;
  const own = selected.filter((p) => multiArch.archOf(p) === store.archs.primary);
  return own.length > 0 ? own : selected;
}
