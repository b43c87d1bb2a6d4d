import { SYSTEM_SOLVABLE } from "@solvkit/core/internal";
import { PKG } from "../rules/rule-kinds.js";
import type { Run } from "../run.js";
import { recordFailure, reportFailure } from "./contradictions.js";
import type { Search } from "./search.js";

export function listUnits({ clauses }: Run): number[] {
  const units: number[] = [];
  for (let rule = 1; rule < clauses.count; rule++) if (clauses.size(rule) === 1) units.push(rule);
  return units;
}

/** Returns whether the units before this one still stand, as they do when a job of one rule asks for the impossible. */
function reportClash(search: Search, rule: number): boolean {
  const { clauses, engine, switchboard } = search.run;
  const p = Math.abs(clauses.first(rule));
  const other = engine.reasonOf(p);
  const involved = (unit: number): boolean =>
    Math.abs(clauses.first(unit)) === p && clauses.isEnabled(unit) && !clauses.isWeak(unit);
  const isAlone = other === 0 || clauses.tags[other] === PKG;
  const members = switchboard.membersOf(isAlone ? [rule] : search.units.filter(involved));
  const failure = { proof: other === 0 ? [rule] : [rule, other], members };
  const goesOn = isAlone && !search.isTrial && members[0] < 0 && switchboard.rulesOfMember(members[0]).length === 1;
  if (goesOn) recordFailure(search, failure);
  else reportFailure(search, failure);
  return goesOn;
}

/** Opens level 1 with the rules that have one literal, weak ones last. Returns false if a clash forced a restart. */
export function assignUnits(search: Search): boolean {
  const { clauses, engine, learner, switchboard } = search.run;
  const holds = (rule: number): boolean => {
    if (!clauses.isEnabled(rule)) return true;
    const literal = clauses.first(rule);
    if (engine.values[Math.abs(literal)] === 0) engine.assign(literal, rule);
    return engine.isTrue(literal);
  };
  engine.level = 1;
  engine.assign(SYSTEM_SOLVABLE, 0);
  if (!search.units.every((rule) => clauses.isWeak(rule) || holds(rule) || reportClash(search, rule))) return false;
  // The rules that a clashing learnt one came from will show the contradiction themselves.
  for (const rule of learner.units) if (!holds(rule)) learner.suspend(rule);
  const weakClash = search.units.find((rule) => clauses.isWeak(rule) && !holds(rule));
  if (weakClash === undefined) return true;
  switchboard.giveUp(switchboard.memberOf(weakClash));
  search.restart();
  return false;
}
