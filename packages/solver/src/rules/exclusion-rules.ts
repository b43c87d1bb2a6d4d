import { priorityOf } from "@solvkit/core/internal";
import { BLACKLIST, DIST_UPGRADE, STRICT_PRIORITY } from "./rule-kinds.js";
import type { RuleMaking } from "./rule-making.js";

/** A package that a distribution upgrade involves but does not allow is excluded: ¬p. Orphans may stay. */
export function addDistUpgradeRules(making: RuleMaking, family: readonly number[]): void {
  const { clauses, rules, installedRules } = making;
  const { distUpgrade } = making.request;
  for (const p of family) {
    if (!distUpgrade.involved.has(p)) continue;
    if (!making.context.store.isInstalled(p)) {
      if (!distUpgrade.isAllowed(p)) rules.add(DIST_UPGRADE, [-p]);
    } else if (!distUpgrade.mayKeep(p) && installedRules.update.has(p)) {
      const beside = installedRules.sideBySide.get(p);
      // A multiversion package may stay if one of its successors joins it.
      if (beside) rules.add(DIST_UPGRADE, [-p, ...beside]);
      else if (clauses.size(installedRules.widest(p)) > 1) rules.add(DIST_UPGRADE, [-p]);
    }
  }
}

/** ¬p for each blacklisted package, unless an installed one of its name is blacklisted too. */
export function addBlacklistRules(making: RuleMaking): void {
  const { context, request, rules } = making;
  const { store } = context;
  const named = request.jobs.flatMap((job) => (job.action === "blacklist" ? request.listed(job) : []));
  const listed = new Set(named);
  for (const p of named) {
    if (store.isInstalled(p)) continue;
    if (!context.namesakes(p).some((q) => store.isInstalled(q) && listed.has(q))) rules.add(BLACKLIST, [-p]);
  }
}

/** ¬p for each package that the guide bars. */
export function addBarRules({ context: { guide, store }, rules }: RuleMaking): void {
  if (guide) for (const p of rules.reached()) if (!store.isInstalled(p) && guide.barOf(p)) rules.add(BLACKLIST, [-p]);
}

/** ¬p for each package whose name also exists in a repository of higher priority. */
export function addStrictPriorityRules(making: RuleMaking, family: readonly number[]): void {
  const { context, rules } = making;
  const { store } = context;
  const highest = context.namesakes(family[0]).reduce((best, p) => Math.max(best, priorityOf(store, p)), -Infinity);
  for (const p of family) if (!store.isInstalled(p) && priorityOf(store, p) < highest) rules.add(STRICT_PRIORITY, [-p]);
}
