import {
  dropObsoleted,
  ENHANCES,
  groupBy,
  isIdentical,
  keepBestArch,
  keepHighestPriority,
  keepNewest,
  priorityOf,
  RECOMMENDS,
  SUGGESTS,
  SUPPLEMENTS,
} from "@solvkit/core/internal";
import type { SolveContext } from "../context.js";
import { Fulfilment } from "../deps/fulfilment.js";
import type { JobDigest } from "../request/request.js";
import type { Engine } from "../sat/engine.js";
import type { Workspace } from "../sat/workspace.js";
import { isOutdated, moveToFront, sortBy, sortBySharedProvides } from "./reorder.js";
import { companionRank } from "./urpm.js";
import { WeakMarks } from "./weak-marks.js";

/** libsolv's preferences among candidates. Some steps remove candidates; each later reordering overrides the earlier. */
export class Ranking {
  readonly fulfilment: Fulfilment;
  private readonly context: SolveContext;
  private readonly request: JobDigest;
  private readonly engine: Engine;
  private readonly recommended: WeakMarks;
  private readonly suggested: WeakMarks;

  constructor(context: SolveContext, request: JobDigest, engine: Engine, workspace: Workspace) {
    const packages = context.store.solvables.count;
    this.context = context;
    this.request = request;
    this.engine = engine;
    this.fulfilment = new Fulfilment(context, request, engine.values);
    this.recommended = new WeakMarks(context, engine, RECOMMENDS, workspace.zeros("recommended", packages));
    this.suggested = new WeakMarks(context, engine, SUGGESTS, workspace.zeros("suggested", packages));
  }

  /** Recommended by a chosen package, or supplementing the chosen ones. */
  isRecommended(p: number): boolean {
    return this.recommended.has(p) || this.fulfilment.anyHolds(p, SUPPLEMENTS);
  }

  isSuggested(p: number): boolean {
    return this.suggested.has(p) || this.fulfilment.anyHolds(p, ENHANCES);
  }

  /** The best by priority, architecture, version and obsoletes, sorted by name. */
  best(candidates: number[]): number[] {
    return this.byFavor(candidates, (level) => this.prune(this.keepPriority(level)));
  }

  /** As {@link best}, but priorities are compared within a name, and only from three packages on, as in libsolv. */
  bestOfEachName(candidates: number[]): number[] {
    const { name } = this.context.store.solvables;
    return this.byFavor(candidates, (level) => {
      const byName = groupBy(level, (p) => name[p]);
      return this.prune([...byName.values()].flatMap((group) => (group.length > 2 ? this.keepPriority(group) : group)));
    });
  }

  /** The best, narrowed to the recommended ones if there are any. */
  survivors(candidates: number[]): number[] {
    return this.byFavor(candidates, (level) => this.keepRecommended(this.prune(this.keepPriority(level))));
  }

  /** The survivors, in order of preference. */
  rank(candidates: number[]): number[] {
    return this.byFavor(candidates, (level) =>
      this.reorder(this.keepRecommended(this.prune(this.keepPriority(level))), true),
    );
  }

  /** Orders without removing any. */
  reorder(candidates: number[], installedNamesFirst: boolean): number[] {
    if (candidates.length < 2) return candidates;
    const { context } = this;
    const { store } = context;
    let order = sortBySharedProvides(
      store,
      moveToFront(candidates, (p) => !isOutdated(context, p)),
    );
    if (installedNamesFirst && context.installed.length > 0) {
      order = moveToFront(order, (p) => store.isInstalled(p) || context.namesakes(p).some((q) => store.isInstalled(q)));
    }
    if (context.flags.urpmReorder) order = sortBy(order, (p) => companionRank(context, this.engine.values, p));
    return this.sortByFavor(moveToFront(order, (p) => store.isInstalled(p) || this.isSuggested(p)));
  }

  sortByFavor(candidates: number[]): number[] {
    return this.request.favor.size === 0 ? candidates : sortBy(candidates, (p) => -this.request.favorOf(p));
  }

  /** Ranks each favour level together with all higher ones, and takes only its own survivors. */
  private byFavor(candidates: number[], rank: (level: number[]) => number[]): number[] {
    const { request } = this;
    if (candidates.length < 2) return candidates;
    if (request.favor.size === 0) return rank(candidates);
    const sorted = this.sortByFavor(candidates);
    return [...new Set(sorted.map((p) => request.favorOf(p)))].flatMap((level) =>
      rank(sorted.filter((p) => request.favorOf(p) >= level)).filter((p) => request.favorOf(p) === level),
    );
  }

  private prune(candidates: number[]): number[] {
    const { store } = this.context;
    return candidates.length < 2
      ? candidates
      : dropObsoleted(store, keepNewest(store, keepBestArch(store, candidates)));
  }

  /** In a distribution upgrade, an installed package ranks as its identical copy of the highest priority does. */
  private keepPriority(candidates: number[]): number[] {
    const { context } = this;
    const { store } = context;
    const { involved } = this.request.distUpgrade;
    const enabled = store.flags.whatProvidesWithDisabled
      ? candidates.filter((p) => store.isInstalled(p) || !store.isDisabled(p))
      : candidates;
    const kept = keepHighestPriority(store, enabled.length > 0 ? enabled : candidates);
    const firstNew = involved.isEmpty ? undefined : kept.find((p) => !store.isInstalled(p));
    if (firstNew === undefined) return kept;
    const copyPriority = (p: number): number => {
      const copies = context.namesakes(p).filter((q) => !store.isInstalled(q) && isIdentical(store, p, q));
      return Math.max(...copies.map((q) => priorityOf(store, q)));
    };
    const contested = kept.filter((p) => store.isInstalled(p) && involved.has(p));
    const bar = Math.max(priorityOf(store, firstNew), ...contested.map(copyPriority));
    return kept.filter((p) =>
      store.isInstalled(p) ? !involved.has(p) || copyPriority(p) >= bar : priorityOf(store, p) >= bar,
    );
  }

  private keepRecommended(candidates: number[]): number[] {
    const { store } = this.context;
    const fresh = candidates.filter((p) => !store.isInstalled(p));
    if (fresh.length < 2) return candidates;
    const wanted = new Set(fresh.filter((p) => this.isRecommended(p)));
    return wanted.size === 0 ? candidates : candidates.filter((p) => store.isInstalled(p) || wanted.has(p));
  }
}
