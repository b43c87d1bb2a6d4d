import {
  isBooleanOperator,
  obsoletedBy,
  RECOMMENDS,
  REL_NAMESPACE,
  type Store,
  SUPPLEMENTS,
} from "@solvkit/core/internal";
import { BY_NAMESPACE, BY_NEW, HOLDS } from "../deps/fulfilment.js";
import { providersFor } from "../deps/multi-arch.js";
import { isRich, toCnf } from "../deps/rich.js";
import { poolFacts } from "../pool-facts.js";
import type { Run } from "../run.js";
import type { TrailCursor } from "../sat/engine.js";
import type { Steering } from "./steering.js";

type Uses = Pick<Run, "context" | "request" | "engine" | "ranking">;

function hasNamespace(store: Store, dep: number): boolean {
  const { rels } = store;
  if (dep >= 0 || !isBooleanOperator(rels.op(dep))) return rels.is(dep, REL_NAMESPACE);
  return hasNamespace(store, rels.left(dep)) || hasNamespace(store, rels.right(dep));
}

/** The recommends of a chosen package that are followed. */
export function activeRecommends({ context }: Uses, p: number): number[] {
  const { store, flags } = context;
  if (store.isInstalled(p) && !flags.addAlreadyRecommended) return [];
  const deps = context.native?.weakDepsOf?.(context, p, RECOMMENDS) ?? store.solvables.depList(p, RECOMMENDS);
  return flags.onlyNamespaceRecommended ? deps.filter((dep) => hasNamespace(store, dep)) : deps;
}

/** The open providers of an unmet recommends; for a rich one, of each unmet clause whose conditions hold. */
function openProviders({ context, engine }: Uses, p: number, dep: number): number[] {
  const { values } = engine;
  if (isRich(context.store, dep)) {
    const unmet = toCnf(context.store, dep).filter((clause) =>
      clause.every((q) => (q < 0 ? values[-q] > 0 : values[q] <= 0)),
    );
    return [...new Set(unmet.flat().filter((q) => q > 0 && values[q] === 0))];
  }
  const open: number[] = [];
  for (let at = providersFor(context.store, p, dep); context.index.data.items[at] !== 0; at++) {
    const q = context.index.data.items[at];
    if (values[q] > 0) return [];
    if (values[q] === 0) open.push(q);
  }
  return open;
}

function listSupplementing({ context, engine, ranking, request }: Uses): number[] {
  const { store, flags } = context;
  const { values } = engine;
  const { arch } = store.solvables;
  const wanted =
    HOLDS | (flags.addAlreadyRecommended ? 0 : BY_NEW) | (flags.onlyNamespaceRecommended ? BY_NAMESPACE : 0);
  // One version of a multiversion package is enough, and so is one architecture.
  const hasChosenTwin = (p: number): boolean =>
    context
      .namesakes(p)
      .some(
        (q) =>
          values[q] > 0 &&
          (request.multiversion.has(p) || (store.flags.implicitObsoleteUsesColors && arch[q] !== arch[p])),
      );
  return poolFacts(store).supplementing.filter(
    (p) =>
      values[p] === 0 &&
      ranking.fulfilment.anyHolds(p, SUPPLEMENTS, wanted) &&
      store.isInstallable(p) &&
      !hasChosenTwin(p),
  );
}

/** The packages that the obsoletes of kept packages reach. */
export function obsoletedByKept({ context, engine, request }: Uses): Set<number> {
  const { store } = context;
  const kept = context.installed.filter((p) => engine.values[p] > 0 && !request.multiversion.has(p));
  return new Set(kept.flatMap((p) => obsoletedBy(store, p)));
}

/** A test for the packages that weak dependencies may bring in. */
export function weakFilter(run: Uses): (p: number) => boolean {
  const { request, context } = run;
  let obsoleted: Set<number> | undefined;
  return (p) => {
    if (request.favorOf(p) < 0 || request.excludedFromWeak.has(p)) return false;
    if (request.distUpgrade.involved.everything && context.store.isInstalled(p) && request.dropOrphaned.has(p))
      return false;
    obsoleted ??= obsoletedByKept(run);
    return !obsoleted.has(p);
  };
}

interface Recommendation {
  readonly recommender: number;
  readonly dep: number;
}

/** Adds supplementing and recommended packages, a round at a time. */
export class WeakPhase {
  private readonly run: Uses;
  private readonly search: Steering;
  private readonly cursor: TrailCursor;
  /** The recommends that had open providers in the last round, in decision order, and how far that round looked. */
  private unmet: Recommendation[] = [];
  private scanned = 0;

  constructor(run: Uses, search: Steering) {
    this.run = run;
    this.search = search;
    this.cursor = this.run.engine.newCursor();
  }

  /** Returns true only if there was nothing to add. */
  resolve(): boolean {
    const { run, search } = this;
    const { engine, ranking } = run;
    const supplementing = listSupplementing(run);
    const wanted = new Set([...this.listRecommended(), ...supplementing]);
    const survivors = new Set(ranking.best([...wanted].filter(weakFilter(run))));
    if (survivors.size === 0) return true;
    const survives = (p: number): boolean => survivors.has(p);
    for (const p of ranking.reorder(supplementing.filter(survives), false)) {
      if (engine.values[p] === 0 && !this.succeeds(p)) return false;
    }
    for (const source of this.unmet) {
      const ranked = ranking.rank(openProviders(run, source.recommender, source.dep).filter(survives));
      if (ranked.length > 1) search.branches.open(ranked, source);
      if (ranked.length > 0 && !this.succeeds(ranked[0])) break;
    }
    return false;
  }

  private succeeds(p: number): boolean {
    const { engine } = this.run;
    const level = engine.level;
    this.search.decide(p, 0, "weakDep");
    return engine.level > level;
  }

  /** Brings `unmet` up to date and returns the open providers. What is settled stays so until a backtrack. */
  private listRecommended(): number[] {
    const { cursor } = this;
    const { run } = this;
    const { engine, context } = run;
    if (cursor.position < this.scanned) {
      this.unmet = [];
      cursor.position = 0;
    }
    for (; cursor.position < engine.trailLength; cursor.position++) {
      const recommender = engine.trail[cursor.position];
      if (recommender < 0 || context.store.solvables.depStart(recommender, RECOMMENDS) === 0) continue;
      for (const dep of activeRecommends(run, recommender)) this.unmet.push({ recommender, dep });
    }
    this.scanned = cursor.position;
    const recommended: number[] = [];
    this.unmet = this.unmet.filter(({ recommender, dep }) => {
      const open = openProviders(run, recommender, dep);
      for (const p of open) recommended.push(p);
      // A condition may come to hold later.
      return open.length > 0 || isRich(context.store, dep);
    });
    return recommended;
  }
}
