import { PKG, RECOMMENDS } from "./rule-kinds.js";
import type { RuleMaking } from "./rule-making.js";

/** Makes the requirements of the packages that `weakenDeps` jobs name weak. */
export function weakenDependencies({ request, clauses, rules }: RuleMaking): void {
  for (const { action, target } of request.jobs) {
    if (action !== "weakenDeps" || target.kind !== "solvable") continue;
    for (const rule of rules.ownedBy(target.solvable.id)) if (!clauses.isExclusion(rule)) clauses.makeWeak(rule);
  }
}

/** A strong recommends is replaced by a copy without its disfavoured providers. Returns the replaced rules. */
export function addTrimmedRecommends({ clauses, rules, request }: RuleMaking): number[] {
  const replaced: number[] = [];
  for (let rule = 1; request.favor.size > 0 && rule < rules.packageEnd; rule++) {
    if (!rules.isRecommends(rule)) continue;
    const literals = clauses.list(rule).filter((literal) => literal < 0 || request.favorOf(literal) >= 0);
    if (literals.length === clauses.size(rule)) continue;
    replaced.push(rule);
    if (literals.some((literal) => literal > 0)) clauses.makeWeak(rules.addNarrowed(RECOMMENDS, rule, literals));
  }
  return replaced;
}

/** The requirements of the orphans that are to stay, if the flags let them be broken. */
export function orphanRulesToBreak(
  making: Pick<RuleMaking, "context" | "request" | "clauses" | "rules" | "installedRules">,
): number[] {
  const { context, request, clauses, rules, installedRules } = making;
  if (!context.flags.breakOrphans || !request.distUpgrade.involved.everything) return [];
  const orphans = new Set(installedRules.orphans.filter((p) => !request.dropOrphaned.has(p)));
  return rules.ofKind(PKG).filter((rule) => !clauses.isExclusion(rule) && orphans.has(-clauses.first(rule)));
}
