import { PROVIDES, priorityOf, REL_EQ, REL_LT, type Store } from "@solvkit/core/internal";
import type { SolveContext } from "../context.js";

/** The size of an order between a version and one of its releases. The version stands for them all, so they tie. */
const ONLY_ONE_HAS_RELEASE = 2;
/** A checksum in the place of a version says nothing of age. */
const HASH = /^[0-9a-f]{4,}$/;

/** A stable sort by a number, lowest first. */
export function sortBy(candidates: readonly number[], keyOf: (p: number) => number): number[] {
  const keys = candidates.map(keyOf);
  if (keys.every((key) => key === keys[0])) return [...candidates];
  return [...candidates.keys()].sort((a, b) => keys[a] - keys[b]).map((index) => candidates[index]);
}

export function moveToFront(candidates: readonly number[], test: (p: number) => boolean): number[] {
  return sortBy(candidates, (p) => Number(!test(p)));
}

/** Whether the pool has the same package with a higher priority, or with the same priority in a newer version. */
export function isOutdated(context: SolveContext, p: number): boolean {
  const { store } = context;
  const { arch, evr } = store.solvables;
  if (store.isInstalled(p)) return false;
  const isBetter = (q: number): boolean =>
    (priorityOf(store, q) - priorityOf(store, p) || store.compareEvr(evr[q], evr[p])) > 0;
  return context.namesakes(p).some((q) => arch[q] === arch[p] && isBetter(q));
}

interface VersionedProvide {
  readonly p: number;
  readonly evr: number;
  /** Whether it is `< evr`, which ranks after `= evr`. */
  readonly isBelow: boolean;
}

function looksLikeHash({ strings }: Store, evr: number): boolean {
  return evr > 0 && HASH.test(strings.text(evr));
}

function groupVersionedProvides(store: Store, candidates: readonly number[]): Iterable<VersionedProvide[]> {
  const { rels, solvables } = store;
  const byName = new Map<number, VersionedProvide[]>();
  for (const p of candidates) {
    for (const dep of solvables.depList(p, PROVIDES)) {
      const op = dep < 0 ? rels.op(dep) : 0;
      if (op !== REL_EQ && op !== REL_LT && op !== (REL_LT | REL_EQ)) continue;
      if (op === REL_EQ && looksLikeHash(store, rels.right(dep))) continue;
      const entries = byName.get(rels.left(dep)) ?? [];
      entries.push({ p, evr: rels.right(dep), isBelow: op === REL_LT });
      byName.set(rels.left(dep), entries);
    }
  }
  return byName.values();
}

/** Prefers the candidates that provide the newer versions of the names that they share. */
export function sortBySharedProvides(store: Store, candidates: readonly number[]): number[] {
  const compare = (a: VersionedProvide, b: VersionedProvide): number => {
    const order = store.compareDepVersions(b.evr, a.evr);
    if (order === 0) return Number(a.isBelow) - Number(b.isBelow);
    return Math.abs(order) === ONLY_ONE_HAS_RELEASE ? 0 : order;
  };
  const penalties = new Map<number, number>();
  for (const entries of groupVersionedProvides(store, candidates)) {
    if (entries.length < 2) continue;
    entries.sort(compare);
    let drops = 0;
    for (let at = 1; at < entries.length; at++) {
      const entry = entries[at];
      if (entry.p !== entries[at - 1].p && compare(entries[at - 1], entry) !== 0) drops++;
      penalties.set(entry.p, (penalties.get(entry.p) ?? 0) + drops);
    }
  }
  return sortBy(candidates, (p) => (store.isInstalled(p) ? 0 : (penalties.get(p) ?? 0)));
}
