import { leftOut } from "../rules/choice-rules.js";
import { CHOICE } from "../rules/rule-kinds.js";
import { orphanRulesToBreak } from "../rules/weakened-rules.js";
import type { Run } from "../run.js";
import type { DecisionReason, Steering } from "./steering.js";

type Uses = Pick<
  Run,
  "context" | "request" | "engine" | "clauses" | "rules" | "ranking" | "cleanDeps" | "installedRules" | "switchboard"
>;

/** Decides each of the literals that is still open. Returns false if that undid earlier decisions. */
function decideOpen(run: Uses, search: Steering, literals: Iterable<number>, reason: DecisionReason): boolean {
  const { engine } = run;
  for (const literal of literals) {
    if (engine.values[Math.abs(literal)] !== 0) continue;
    const level = engine.level;
    search.decide(literal, 0, reason);
    if (engine.level < level) return false;
  }
  return true;
}

/** Excludes the packages that are still open. Returns true only if none was, as a rich dependency may now need a look. */
export function excludeOpen(run: Uses, search: Steering, packages: Iterable<number>, reason: DecisionReason): boolean {
  const { engine } = run;
  const open = [...packages].filter((p) => engine.values[p] === 0);
  decideOpen(
    run,
    search,
    open.map((p) => -p),
    reason,
  );
  return open.length === 0;
}

/** Keeps the orphans that still fit, drops the others, and mends the requirements that were suspended for them. */
export function settleOrphans(run: Uses, search: Steering): boolean {
  const { engine, installedRules, request, ranking, context } = run;
  const open = installedRules.orphans.filter((p) => engine.values[p] === 0);
  const keepers = open.filter((p) => !request.dropOrphaned.has(p));
  if (keepers.length > 0) {
    decideOpen(run, search, keepers, "resolveOrphan");
    return false;
  }
  if (!excludeOpen(run, search, open, "resolveOrphan")) return false;
  const providers = orphanRulesToBreak(run)
    .flatMap((rule) => engine.openChoices(rule) ?? [])
    .filter((p) => !context.store.isInstalled(p));
  decideOpen(run, search, ranking.rank([...new Set(providers)]), "resolveOrphan");
  return providers.length === 0;
}

/** Restarts if cleanDeps went too far, or if a choice rule forced an update although another provider came in anyway. */
export function reviewAnswer(run: Uses, search: Steering): boolean {
  const { engine, clauses } = run;
  const mistakes = run.cleanDeps.takeOutMistakes();
  for (const p of mistakes) run.switchboard.reclaim(p);
  let isSound = mistakes.length === 0;
  for (const choice of isSound ? run.rules.ofKind(CHOICE) : []) {
    if (!clauses.isEnabled(choice) || !leftOut(run, choice).some((p) => engine.values[p] > 0)) continue;
    run.switchboard.dropChoice(choice);
    isSound = false;
  }
  if (!isSound) search.restart();
  return isSound;
}
