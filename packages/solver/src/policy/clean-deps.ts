import { REQUIRES } from "@solvkit/core/internal";
import type { Run } from "../run.js";
import { Needed } from "./needed.js";
import { PullGraph } from "./pull-graph.js";

type Uses = Pick<
  Run,
  "context" | "request" | "clauses" | "rules" | "replacements" | "ranking" | "engine" | "installedRules"
>;

/** The installed packages that only the erased, replaced or updated ones needed. They go unless something wants them. */
export class CleanDeps {
  readonly members: Set<number> = new Set();
  /** Former members that turned out to be wanted. */
  readonly mistakes: Set<number> = new Set();
  readonly isActive: boolean;
  private readonly run: Uses;
  private readonly needed: Needed;

  constructor(run: Uses) {
    const { jobs, cleanUpdates } = run.request;
    this.run = run;
    this.needed = new Needed(run);
    this.isActive =
      cleanUpdates.size > 0 ||
      jobs.some((job) => job.cleanDeps && (job.action === "install" || job.action === "erase"));
  }

  recompute(): void {
    if (!this.isActive) return;
    const { needed } = this;
    const { context, request, replacements } = this.run;
    const starts = needed.standingJobRules().flatMap(({ literals, action, cleanDeps }) => {
      if (!cleanDeps) return [];
      if (action === "erase")
        return literals.length === 1 && context.store.isInstalled(-literals[0]) ? [-literals[0]] : [];
      const isKeep = literals.length === 1 && context.store.isInstalled(literals[0]);
      return action === "install" && literals[0] > 0 && !isKeep ? replacements.displacedByAll(literals) : [];
    });
    const updated = [...request.cleanUpdates];
    const wanted = needed.protectedPackages();
    const roots = this.rootsAmong(updated, wanted);
    for (const p of [...starts, ...updated]) if (!context.store.isDisabled(p)) wanted.delete(p);
    const kept = needed.remove([...starts, ...updated], wanted);
    const erased = needed.erased();
    for (const p of erased) if (!context.store.isDisabled(p)) kept.delete(p);
    needed.restore(kept, new Set([...erased, ...updated]));
    for (const p of [...starts, ...roots, ...this.mistakes]) kept.add(p);
    this.members.clear();
    for (const p of context.installed) if (!kept.has(p)) this.members.add(p);
  }

  /** Takes out the members that the present answer shows should not have been. Returns them. */
  takeOutMistakes(): number[] {
    if (this.members.size === 0) return [];
    const { context, engine } = this.run;
    const isKept = (p: number): boolean => engine.values[p] > 0;
    const required = new Set(
      context.installed.filter(isKept).flatMap((p) => this.needed.providerGroups(p, REQUIRES, isKept).flat()),
    );
    const mistakes = [...this.members].filter((p) => this.isMistake(p, required));
    for (const p of mistakes) {
      context.monitor.log("solver")?.(`not cleaning up ${context.spell([p])} after all`);
      this.mistakes.add(p);
      this.members.delete(p);
    }
    return mistakes;
  }

  private isMistake(p: number, required: ReadonlySet<number>): boolean {
    const { engine, installedRules, ranking, rules } = this.run;
    if (engine.values[p] <= 0 && required.has(p)) return true;
    const update = installedRules.update.get(p);
    if (update === undefined || !engine.isSatisfied(installedRules.widest(p)))
      return engine.values[p] <= 0 && ranking.isRecommended(p);
    return [update, ...rules.bestFor(p)].some((rule) => !engine.isSatisfied(rule));
  }

  /** The updated packages that are there for their own sake, not because another updated one needs them. */
  private rootsAmong(updated: readonly number[], own: ReadonlySet<number>): number[] {
    const { context } = this.run;

    const topmost = new PullGraph(this.run, updated, "sole").topmost();
    return updated.filter(
      (p) => topmost.has(p) || own.has(p) || context.hasPrefix(p, "pattern:") || context.hasPrefix(p, "application:"),
    );
  }
}
