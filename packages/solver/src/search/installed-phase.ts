import type { Run } from "../run.js";
import type { Steering } from "./steering.js";

type Uses = Pick<
  Run,
  "context" | "request" | "engine" | "clauses" | "ranking" | "cleanDeps" | "installedRules" | "switchboard"
>;

/** Marked packages first, then keeping the others, then replacing those that cannot stay; or all in one go. */
type Pass = "update" | "keep" | "replace" | "all";

/** Decides what becomes of each installed package. */
export class InstalledPhase {
  /** The index of the package that last caused a backtrack out of its pass. The next scan starts there. */
  resumeAt = 0;
  private readonly run: Uses;
  private readonly search: Steering;

  constructor(run: Uses, search: Steering) {
    this.run = run;
    this.search = search;
  }

  resolve(): boolean {
    const { engine, request } = this.run;
    const passes: Pass[] = request.marked.everything
      ? ["all"]
      : request.marked.isEmpty
        ? ["keep", "replace"]
        : ["update", "keep", "replace"];
    const startLevel = engine.level;
    for (let pass = 0; pass < passes.length; ) {
      if (this.runPass(passes[pass])) pass++;
      else if (engine.level < startLevel) return false;
      else pass = 0;
    }
    return true;
  }

  private runPass(pass: Pass): boolean {
    const { engine, context } = this.run;
    const { installed } = context;
    const passLevel = engine.level;
    let at = this.resumeAt;
    for (let remaining = installed.length; remaining > 0; ) {
      const level = this.visit(installed[at], pass);
      if (engine.level < passLevel) {
        this.resumeAt = at;
        return false;
      }
      if (level === undefined) {
        at = (at + 1) % installed.length;
        remaining--;
      } else if (engine.level < level) remaining = installed.length;
    }
    this.resumeAt = 0;
    return true;
  }

  /** If a decision for the package ran into a conflict, returns the level before it. */
  private visit(p: number, pass: Pass): number | undefined {
    const { search } = this;
    const { engine, request, installedRules, switchboard, cleanDeps, clauses } = this.run;
    const { values } = engine;
    const beside = installedRules.sideBySide.get(p);
    const update = installedRules.update.get(p);
    if (update === undefined || (values[p] > 0 && !beside)) return undefined;
    const isMarked = request.marked.has(p);
    if (pass === "update" ? !isMarked : pass === "replace" && values[p] >= 0) return undefined;
    const attempt = (decide: () => void): number | undefined => {
      const level = engine.level;
      decide();
      return engine.level <= level ? level : undefined;
    };
    let failed: number | undefined;
    if (!switchboard.released.has(p) && (isMarked || values[p] < 0)) {
      const rule = clauses.isEnabled(update) ? update : installedRules.widest(p);
      // A replacement waits until the others are kept.
      if (pass === "keep" && values[p] < 0) return undefined;
      const newcomer = beside && this.bestBeside(p, beside);
      if (newcomer) failed = attempt(() => search.decide(newcomer, installedRules.widest(p), "updateInstalled"));
      const candidates = failed === undefined ? this.replacementsOf(p, rule) : [];
      if (candidates.length > 0) failed = attempt(() => search.choose(candidates, rule, "updateInstalled"));
    }
    if (failed !== undefined || values[p] !== 0 || cleanDeps.members.has(p)) return failed;
    return attempt(() => search.decide(p, update, "keepInstalled"));
  }

  private replacementsOf(p: number, rule: number): number[] {
    return this.narrowToTargets(p, this.run.engine.openChoices(rule) ?? []);
  }

  /** The best of a multiversion package and its candidates, if that is a new one that is still open. */
  private bestBeside(p: number, candidates: readonly number[]): number | undefined {
    const { engine, ranking } = this.run;
    const [best] = ranking.rank(
      this.narrowToTargets(
        p,
        [p, ...candidates].filter((q) => engine.values[q] >= 0),
      ),
    );
    return best !== p && engine.values[best] === 0 ? best : undefined;
  }

  private narrowToTargets(p: number, candidates: number[]): number[] {
    const targets = this.run.request.targets.get(p);
    return targets ? candidates.filter((q) => targets.has(q)) : candidates;
  }
}
