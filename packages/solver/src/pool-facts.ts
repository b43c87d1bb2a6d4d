import {
  ENHANCES,
  findLink,
  OBSOLETES,
  type ProvidesIndex,
  SCORE_NOARCH,
  type Store,
  SUPPLEMENTS,
  sameFamily,
} from "@solvkit/core/internal";

/** What every solve needs to know of the whole pool. It is worked out once, so a solve costs only what it touches. */
export interface PoolFacts {
  /** The packages that have such a list, by number. */
  readonly supplementing: readonly number[];
  readonly enhancing: readonly number[];
  readonly obsoleting: readonly number[];
  /** Patterns, products and applications that stand for real packages. */
  readonly linked: readonly number[];
  /** Whether packages of more than one architecture family can be installed. */
  readonly hasInferiorArch: boolean;
}

const FACTS = new WeakMap<ProvidesIndex, PoolFacts>();

function gather(store: Store): PoolFacts {
  const { solvables, archs } = store;
  const supplementing: number[] = [];
  const enhancing: number[] = [];
  const obsoleting: number[] = [];
  const linked: number[] = [];
  const seenArchs = new Set<number>();
  for (let p = 2; p < solvables.count; p++) {
    if (solvables.depStart(p, SUPPLEMENTS) !== 0) supplementing.push(p);
    if (solvables.depStart(p, ENHANCES) !== 0) enhancing.push(p);
    if (solvables.depStart(p, OBSOLETES) !== 0) obsoleting.push(p);
    if (store.dist === "rpm" && findLink(store, p)) linked.push(p);
    if (p === 2 || solvables.arch[p] !== solvables.arch[p - 1]) seenArchs.add(solvables.arch[p]);
  }
  const scores = [...seenArchs].map((arch) => archs.score(arch)).filter((score) => score > SCORE_NOARCH);
  return {
    supplementing,
    enhancing,
    obsoleting,
    linked,
    hasInferiorArch: scores.some((score) => !sameFamily(score, scores[0])),
  };
}

export function poolFacts(store: Store): PoolFacts {
  const facts = FACTS.get(store.index) ?? gather(store);
  FACTS.set(store.index, facts);
  return facts;
}
