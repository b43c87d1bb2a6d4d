import { continuesInstalled } from "./look-ahead.js";
import type { Search } from "./search.js";

/** What called for a choice: a rule, or a package's recommends. */
export type BranchSource = { readonly rule: number } | { readonly recommender: number; readonly dep: number };

/** A decision that had several good candidates. */
export interface Branch {
  readonly source: BranchSource;
  /** The level before the decision. */
  readonly level: number;
  readonly candidates: readonly number[];
  readonly tried: Set<number>;
  current: number;
}

/** The choices behind the present answer, oldest first, and the search for one that gives a smaller answer. */
export class Branches {
  list: Branch[] = [];
  private readonly search: Search;

  constructor(search: Search) {
    this.search = search;
  }

  /** Records that the first candidate is about to be taken. */
  open(candidates: readonly number[], source: BranchSource): void {
    const current = candidates[0];
    this.list.push({ source, level: this.search.run.engine.level, candidates, tried: new Set([current]), current });
  }

  discardFrom(level: number): void {
    while (this.list.length > 0 && this.list[this.list.length - 1].level >= level) this.list.pop();
  }

  /** Takes the oldest choice again that has a better candidate in hindsight. Returns whether there was one. */
  minimize(): boolean {
    const { search } = this;
    for (const branch of this.list) {
      const better = this.betterCandidate(branch);
      if (better === undefined) continue;
      const reason = search.reasons[branch.level + 1];
      search.backtrack(branch.level);
      this.list.push(branch);
      branch.tried.add(better);
      branch.current = better;
      search.decide(better, "rule" in branch.source ? branch.source.rule : 0, reason);
      return true;
    }
    return false;
  }

  /** One that was chosen later anyway, or else one that has become recommended while the present one is not. */
  private betterCandidate({ candidates, tried, level, current }: Branch): number | undefined {
    const { run } = this.search;
    const { engine, ranking, request } = run;
    const untried = candidates.filter((p) => !tried.has(p));
    const chosenAnyway = untried.find((p) => engine.values[p] > level);
    if (chosenAnyway !== undefined) return chosenAnyway;
    const recommended = untried.find((p) => request.favorOf(p) >= 0 && ranking.isRecommended(p));
    if (
      recommended === undefined ||
      request.favorOf(current) > request.favorOf(recommended) ||
      ranking.isRecommended(current)
    )
      return undefined;
    return continuesInstalled(run, current) ? undefined : recommended;
  }
}
