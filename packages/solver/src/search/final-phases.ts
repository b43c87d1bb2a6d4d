import { dropChoiceRule, leftOut } from "../rules/choice-rules.js";
import { CHOICE } from "../rules/rule-kinds.js";
import type { DecisionReason, Search } from "./search.js";

/** Decides each of the literals that is still open. Returns false if that undid earlier decisions. */
function decideOpen(search: Search, literals: Iterable<number>, reason: DecisionReason): boolean {
  const { engine } = search.run;
  for (const literal of literals) {
    if (engine.values[Math.abs(literal)] !== 0) continue;
    const level = engine.level;
    search.decide(literal, 0, reason);
    if (engine.level < level) return false;
  }
  return true;
}

/** Excludes the packages that are still open. Returns true only if none was, as a rich dependency may now need a look. */
export function excludeOpen(search: Search, packages: Iterable<number>, reason: DecisionReason): boolean {
  const { engine } = search.run;
  const open = [...packages].filter((p) => engine.values[p] === 0);
  decideOpen(
    search,
    open.map((p) => -p),
    reason,
  );
  return open.length === 0;
}

/** Keeps the orphans that still fit, drops the others, and mends the requirements that were suspended for them. */
export function settleOrphans(search: Search): boolean {
  const { engine, installedRules, request, brokenOrphanRules, ranking, context } = search.run;
  const open = installedRules.orphans.filter((p) => engine.values[p] === 0);
  const keepers = open.filter((p) => !request.dropOrphaned.has(p));
  if (keepers.length > 0) {
    decideOpen(search, keepers, "resolveOrphan");
    return false;
  }
  if (!excludeOpen(search, open, "resolveOrphan")) return false;
  const providers = brokenOrphanRules
    .flatMap((rule) => engine.openChoices(rule) ?? [])
    .filter((p) => !context.store.isInstalled(p));
  decideOpen(search, ranking.rank([...new Set(providers)]), "resolveOrphan");
  return providers.length === 0;
}

/** Restarts if cleanDeps went too far, or if a choice rule forced an update although another provider came in anyway. */
export function reviewAnswer(search: Search): boolean {
  const { run } = search;
  const { engine, clauses } = run;
  let isSound = !run.cleanDeps.correctMistakes();
  for (const choice of isSound ? run.rulesOf(CHOICE) : []) {
    if (!clauses.isEnabled(choice) || !leftOut(run, choice).some((p) => engine.values[p] > 0)) continue;
    dropChoiceRule(run, choice);
    isSound = false;
  }
  if (!isSound) search.restart();
  return isSound;
}
