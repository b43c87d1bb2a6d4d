import { priorityOf } from "@solvkit/core/internal";
import type { Run } from "../run.js";
import { BLACKLIST, DIST_UPGRADE, STRICT_PRIORITY } from "./rule-kinds.js";

/** A package that a distribution upgrade involves but does not allow is excluded: ¬p. Orphans may stay. */
export function addDistUpgradeRules(run: Run, family: readonly number[]): void {
  const { clauses, installedRules } = run;
  const { distUpgrade } = run.request;
  for (const p of family) {
    if (!distUpgrade.involved.has(p)) continue;
    if (!run.context.store.isInstalled(p)) {
      if (!distUpgrade.isAllowed(p)) clauses.add([-p], DIST_UPGRADE);
    } else if (!distUpgrade.mayKeep(p) && installedRules.update.has(p)) {
      const beside = installedRules.sideBySide.get(p);
      // A multiversion package may stay if one of its successors joins it.
      if (beside) clauses.add([-p, ...beside], DIST_UPGRADE);
      else if (clauses.size(installedRules.widest(p)) > 1) clauses.add([-p], DIST_UPGRADE);
    }
  }
}

/** ¬p for each blacklisted package, unless an installed one of its name is blacklisted too. */
export function addBlacklistRules(run: Run): void {
  const { context, request, clauses } = run;
  const { store } = context;
  const named = request.jobs.flatMap((job) => (job.action === "blacklist" ? request.listed(job) : []));
  const listed = new Set(named);
  for (const p of named) {
    if (store.isInstalled(p)) continue;
    if (!context.namesakes(p).some((q) => store.isInstalled(q) && listed.has(q))) clauses.add([-p], BLACKLIST);
  }
}

/** ¬p for each package whose name also exists in a repository of higher priority. */
export function addStrictPriorityRules(run: Run, family: readonly number[]): void {
  const { context, clauses } = run;
  const { store } = context;
  const highest = context.namesakes(family[0]).reduce((best, p) => Math.max(best, priorityOf(store, p)), -Infinity);
  for (const p of family)
    if (!store.isInstalled(p) && priorityOf(store, p) < highest) clauses.add([-p], STRICT_PRIORITY);
}
