import { FEATURE, PKG, UPDATE } from "../rules/rule-kinds.js";
import { Prover } from "./prover.js";
import type { Search } from "./search.js";

/** After this many rules have been given up one by one, each at the cost of a new start, the doomed ones go together. */
export const BATCH_AFTER = 128;

/**
 * The update and feature rules in force that the other rules contradict by deduction alone. Whatever else is given up
 * among them, these have to go. The search must be started again afterwards.
 */
export function doomedRules({ run, units }: Search): number[] {
  const { clauses, engine, rules, switchboard } = run;
  const keepers: number[] = [];
  const demands: number[] = [];
  for (let rule = rules.packageEnd; rule < rules.end; rule++) {
    if (!clauses.isEnabled(rule) || clauses.isWeak(rule)) continue;
    (clauses.tags[rule] === UPDATE || clauses.tags[rule] === FEATURE ? keepers : demands).push(rule);
  }
  const packageUnits = units.filter((rule) => clauses.tags[rule] === PKG);
  return switchboard.withOnly(demands, () =>
    new Prover(run).begin(packageUnits, demands)
      ? []
      : keepers.filter((rule) => clauses.list(rule).every((literal) => engine.isFalse(literal))),
  );
}
