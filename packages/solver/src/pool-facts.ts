import {
  DEP_LISTS,
  ENHANCES,
  findLink,
  OBSOLETES,
  type ProvidesIndex,
  SCORE_NOARCH,
  type Store,
  SUPPLEMENTS,
  sameFamily,
} from "@solvkit/core/internal";

/** The packages whose dependency list `list` is not empty. */
function packagesWith({ solvables: { count, depStarts } }: Store, list: number): number[] {
  const packages: number[] = [];
  for (let at = list, end = count * DEP_LISTS; at < end; at += DEP_LISTS)
    if (depStarts[at] !== 0) packages.push((at - list) / DEP_LISTS);
  return packages;
}

/** What solves need to know of the whole pool. Each part is worked out once, so a solve costs only what it touches. */
class PoolFacts {
  /** By installed package; see `obsoletersOf()`. */
  obsoleters: ReadonlyMap<number, readonly number[]> | undefined;
  readonly revision: number;
  private readonly store: Store;
  private readonly lists: (readonly number[] | undefined)[] = [];
  private linkedPackages: ReadonlySet<number> | undefined;

  constructor(store: Store) {
    this.store = store;
    this.revision = store.revision;
  }

  get supplementing(): readonly number[] {
    return this.having(SUPPLEMENTS);
  }

  get enhancing(): readonly number[] {
    return this.having(ENHANCES);
  }

  get obsoleting(): readonly number[] {
    return this.having(OBSOLETES);
  }

  /** Patterns, products and applications that stand for real packages. Only rpm has them. */
  get linked(): ReadonlySet<number> {
    const { store } = this;
    this.linkedPackages ??= new Set(
      store.dialect.hasLinkedPackages ? store.solvableIds().filter((p) => findLink(store, p)) : [],
    );
    return this.linkedPackages;
  }

  /** Whether the providers are of more than one architecture family. */
  get hasInferiorArch(): boolean {
    const { archs, index } = this.store;
    const scores = index.archs.map((arch) => archs.score(arch)).filter((score) => score > SCORE_NOARCH);
    return scores.some((score) => !sameFamily(score, scores[0]));
  }

  private having(list: number): readonly number[] {
    this.lists[list] ??= packagesWith(this.store, list);
    return this.lists[list];
  }
}

const FACTS = new WeakMap<ProvidesIndex, PoolFacts>();

export function poolFacts(store: Store): PoolFacts {
  const known = FACTS.get(store.index);
  if (known?.revision === store.revision) return known;
  const facts = new PoolFacts(store);
  FACTS.set(store.index, facts);
  return facts;
}
