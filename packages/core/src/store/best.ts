import { OBSOLETES } from "../columns/solvable-table.js";
import { obsoletedBy } from "../deps/match.js";
import { SCORE_NOARCH, sameFamily } from "./arch-policy.js";
import { findLink } from "./links.js";
import type { Store } from "./store.js";

export function priorityOf(store: Store, p: number): number {
  return store.repoOf(p)?.priority ?? 0;
}

/** Keeps installed packages, and the others of the highest repository priority present. */
export function keepHighestPriority(store: Store, candidates: number[]): number[] {
  let best = -Infinity;
  let worst = Infinity;
  for (const p of candidates) {
    if (store.isInstalled(p)) continue;
    best = Math.max(best, priorityOf(store, p));
    worst = Math.min(worst, priorityOf(store, p));
  }
  return worst >= best ? candidates : candidates.filter((p) => store.isInstalled(p) || priorityOf(store, p) === best);
}

/** Keeps noarch packages and those of the best architecture family present. */
export function keepBestArch(store: Store, candidates: number[]): number[] {
  const { archs } = store;
  const { arch } = store.solvables;
  let best = 0;
  for (const p of candidates) {
    const score = archs.score(arch[p]);
    if (score > SCORE_NOARCH && (best === 0 || score < best)) best = score;
  }
  if (best === 0) return candidates;
  return candidates.filter((p) => archs.score(arch[p]) === SCORE_NOARCH || sameFamily(archs.score(arch[p]), best));
}

/** By name; within a name the better architecture, the installed package, the higher subpriority, the lower number. */
export function compareByName(store: Store, a: number, b: number): number {
  const { name, arch } = store.solvables;
  if (name[a] !== name[b]) return store.strings.compare(name[a], name[b]);
  if (arch[a] !== arch[b]) {
    const scoreA = store.archs.score(arch[a]);
    const scoreB = store.archs.score(arch[b]);
    if (scoreA !== scoreB && scoreA > SCORE_NOARCH && scoreB > SCORE_NOARCH) return scoreA - scoreB;
  }
  if (store.isInstalled(a) !== store.isInstalled(b)) return store.isInstalled(a) ? -1 : 1;
  return (store.repoOf(b)?.subpriority ?? 0) - (store.repoOf(a)?.subpriority ?? 0) || a - b;
}

/** Pseudo packages of one version are told apart by the versions of their real packages. */
function compareLinked(store: Store, a: number, b: number): number {
  const { name, evr } = store.solvables;
  const realA = findLink(store, a)?.real[0];
  const realB = realA && findLink(store, b)?.real[0];
  return realA && realB && name[realA] === name[realB] ? store.compareEvr(evr[realA], evr[realB]) : 0;
}

/** Keeps the newest of each name, sorted by name. */
export function keepNewest(store: Store, candidates: readonly number[]): number[] {
  const { name, evr } = store.solvables;
  const newest: number[] = [];
  for (const p of candidates.toSorted((a, b) => compareByName(store, a, b))) {
    const best = newest.length > 0 ? newest[newest.length - 1] : 0;
    if (best === 0 || name[best] !== name[p]) newest.push(p);
    else if ((store.compareEvr(evr[best], evr[p]) || compareLinked(store, best, p)) < 0) newest[newest.length - 1] = p;
  }
  return newest;
}

function reachableFrom(edges: ReadonlyMap<number, readonly number[]>, start: number): Set<number> {
  const reached = new Set(edges.get(start));
  for (const p of reached) for (const next of edges.get(p) ?? []) reached.add(next);
  return reached;
}

/** Removes candidates that another obsoletes, directly or through a chain. A cycle survives unless an outsider obsoletes it. */
export function dropObsoleted(store: Store, candidates: number[]): number[] {
  const { solvables } = store;
  if (candidates.length < 2 || !candidates.some((p) => solvables.depStart(p, OBSOLETES) !== 0)) return candidates;
  const members = new Set(candidates);
  const obsoleters = new Map<number, number[]>();
  for (const p of candidates) {
    for (const victim of obsoletedBy(store, p)) {
      if (!members.has(victim) || solvables.name[victim] === solvables.name[p]) continue;
      obsoleters.set(victim, [...(obsoleters.get(victim) ?? []), p]);
    }
  }
  const survives = (p: number): boolean =>
    [...reachableFrom(obsoleters, p)].every((ancestor) => reachableFrom(obsoleters, ancestor).has(p));
  return obsoleters.size === 0 ? candidates : candidates.filter(survives);
}
