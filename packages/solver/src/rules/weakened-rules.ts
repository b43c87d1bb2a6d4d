import type { Run } from "../run.js";
import { PKG, RECOMMENDS } from "./rule-kinds.js";

/** The package rules that start with ¬p. */
export function rulesOwnedBy(run: Run, p: number): number[] {
  const rules: number[] = [];
  const first = run.reach.sorter.firstRules[p];
  for (let rule = first; first !== 0 && rule < run.packageRulesEnd && run.clauses.first(rule) === -p; rule++)
    rules.push(rule);
  return rules;
}

/** Whether the rule stands for a recommends under `strongRecommends`. */
export function isRecommendsRule({ clauses }: Run, rule: number): boolean {
  return clauses.tags[rule] === RECOMMENDS || (clauses.tags[rule] === PKG && clauses.notes[rule] !== 0);
}

export function weakenDependencies(run: Run): void {
  for (const { action, target } of run.request.jobs) {
    if (action !== "weakenDeps" || target.kind !== "solvable") continue;
    for (const rule of rulesOwnedBy(run, target.solvable.id))
      if (!run.clauses.isExclusion(rule)) run.clauses.makeWeak(rule);
  }
}

/** A strong recommends is replaced by a copy without its disfavoured providers. */
export function addTrimmedRecommends(run: Run): void {
  const { clauses, request } = run;
  if (request.favor.size === 0) return;
  for (let rule = 1; rule < run.packageRulesEnd; rule++) {
    if (!isRecommendsRule(run, rule)) continue;
    const literals = clauses.list(rule).filter((literal) => literal < 0 || request.favorOf(literal) >= 0);
    if (literals.length === clauses.size(rule)) continue;
    run.suspended.add(rule);
    clauses.setEnabled(rule, false);
    if (literals.some((literal) => literal > 0)) clauses.makeWeak(clauses.add(literals, RECOMMENDS, rule));
  }
}

/** Suspends the requirements of the orphans that are to stay, and returns those rules. */
export function breakOrphans(run: Run): number[] {
  const { clauses, request } = run;
  if (!run.context.flags.breakOrphans || !request.distUpgrade.involved.everything) return [];
  const orphans = new Set(run.installedRules.orphans.filter((p) => !request.dropOrphaned.has(p)));
  const broken = run.rulesOf(PKG).filter((rule) => !clauses.isExclusion(rule) && orphans.has(-clauses.first(rule)));
  for (const rule of broken) {
    run.suspended.add(rule);
    clauses.setEnabled(rule, false);
  }
  return broken;
}
