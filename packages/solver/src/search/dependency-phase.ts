import type { Run } from "../run.js";
import { Agenda } from "./agenda.js";
import type { Steering } from "./steering.js";

type Uses = Pick<
  Run,
  "context" | "request" | "engine" | "clauses" | "rules" | "ranking" | "cleanDeps" | "installedRules"
>;

/** Before the installed packages are settled: the requirements of new packages, or only those that none of them meets. */
export type Focus = "best" | "new";

/** Goes round all rules and decides those that are unmet. Clear choices come first; the others wait for a full lap. */
export class DependencyPhase {
  private readonly run: Uses;
  private readonly search: Steering;
  private readonly agenda: Agenda;

  constructor(run: Uses, search: Steering) {
    this.run = run;
    this.search = search;
    this.agenda = new Agenda(this.run);
  }

  resolve(focus?: Focus): boolean {
    const { search, agenda } = this;
    const { engine, clauses, ranking, rules } = this.run;
    const startLevel = engine.level;
    let postponing = true;
    let firstPostponed = 0;
    // A lap runs from `lapStart` to the last rule, and then from the first rule up to `lapStart`.
    let lapStart = 1;
    let hasWrapped = false;
    agenda.update();
    for (let rule = 1; ; rule++) {
      const end = Math.min(hasWrapped ? lapStart : clauses.count, focus ? rules.packageEnd : clauses.count);
      rule = agenda.next(rule, end);
      if (rule >= end) {
        if (hasWrapped && (!postponing || firstPostponed === 0)) return true;
        if (hasWrapped) {
          postponing = false;
          lapStart = firstPostponed;
        }
        hasWrapped = !hasWrapped;
        rule = (hasWrapped ? 1 : lapStart) - 1;
        continue;
      }
      let candidates = this.candidatesOf(rule, focus);
      if (candidates === undefined) continue;
      if (postponing) {
        candidates = ranking.survivors(candidates);
        if (candidates.length > 1) {
          firstPostponed ||= rule;
          continue;
        }
      }
      search.choose(candidates, rule, "resolve");
      if (engine.level < startLevel) return false;
      agenda.update();
      lapStart = rule + 1;
      hasWrapped = false;
    }
  }

  private candidatesOf(rule: number, focus: Focus | undefined): number[] | undefined {
    const { engine, clauses, context } = this.run;
    const candidates = clauses.isEnabled(rule) ? engine.openChoices(rule) : undefined;
    if (candidates === undefined) this.agenda.review(rule);
    if (candidates === undefined || !focus) return candidates && this.preferCleanDeps(candidates);
    const literals = clauses.list(rule);
    if (literals.every((literal) => literal > 0 || context.store.isInstalled(-literal))) return undefined;
    if (focus === "new" && literals.some((literal) => literal > 0 && context.store.isInstalled(literal)))
      return undefined;
    return this.preferCleanDeps(candidates);
  }

  /** A package that was about to be cleaned up is kept, or updated, rather than replaced by a stranger. */
  private preferCleanDeps(candidates: number[]): number[] {
    const { cleanDeps, request, installedRules, clauses } = this.run;
    if (cleanDeps.members.size === 0) return candidates;
    const members = candidates.filter((p) => cleanDeps.members.has(p));
    const unmarked = members.find((p) => !request.marked.has(p));
    if (unmarked !== undefined) return [unmarked];
    const updatesOf = (p: number): number[] =>
      clauses.list(installedRules.update.get(p) ?? 0).filter((q) => request.targets.get(p)?.has(q) ?? true);
    const related = new Set(members.flatMap((p) => [p, ...updatesOf(p)]));
    return members.length === 0 ? candidates : candidates.filter((p) => related.has(p));
  }
}
