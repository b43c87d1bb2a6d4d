import { moveToFront } from "../policy/reorder.js";
import { YUMOBS } from "../rules/rule-kinds.js";
import type { Run } from "../run.js";

type Uses = Pick<Run, "context" | "engine" | "clauses" | "rules" | "ranking" | "replacements" | "switchboard">;

/** Whether the package is, or would replace, an installed one that has not been released. */
export function continuesInstalled({ context, switchboard, replacements }: Uses, p: number): boolean {
  const stays = (installed: number): boolean => !switchboard.released.has(installed);
  return context.store.isInstalled(p) ? stays(p) : replacements.firstReplaced(p, stays) !== 0;
}

/** Ranks candidates as if the installed packages, which are settled later, had been kept already. */
export function lookAhead(run: Uses, ranked: number[]): number[] {
  const { context, engine, ranking, switchboard } = run;
  const { store } = context;
  const continuing = ranked.filter((p) => continuesInstalled(run, p));
  let order = continuing.length > 0 ? continuing : ranked;
  const open = context.installed.filter((p) => engine.values[p] === 0 && !switchboard.released.has(p));
  if (order.length < 2 || open.length === 0) return order;
  const level = engine.level++;
  for (const p of open) engine.assign(p, 0);
  order = moveToFront(order, (p) => store.isInstalled(p) || ranking.isSuggested(p));
  order = moveToFront(order, (p) => store.isInstalled(p) || ranking.isRecommended(p));
  engine.backtrack(level);
  return ranking.sortByFavor(order);
}

/** A candidate that an earlier one brings along, as another part of a split package, is no alternative to it. */
export function dropYumobsFollowers(run: Uses, ranked: number[]): number[] {
  const { clauses } = run;
  const rules = run.rules.ofKind(YUMOBS).filter((rule) => clauses.isEnabled(rule));
  const kept: number[] = [];
  for (const p of ranked) {
    if (!rules.some((rule) => kept.includes(-clauses.first(rule)) && clauses.list(rule).includes(p))) kept.push(p);
  }
  return kept;
}
