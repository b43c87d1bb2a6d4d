import { PKG } from "../rules/rule-kinds.js";
import { Prover } from "../search/prover.js";
import type { Contradiction, Search } from "../search/search.js";

/**
 * The rules of a proof that needs as few jobs and policies as it can. The proof that the search came upon may lean on
 * a job that has nothing to do with the cause, so each member is left out in turn to see whether the rest still fail.
 */
export function essentialRules(search: Search, failure: Contradiction): number[] {
  const { run } = search;
  const { clauses, learner, switchboard } = run;
  const found = learner.expand(failure.proof);
  // One job against one rule leaves nothing to leave out.
  if (found.length <= 2 && failure.members.length === 1) return found;
  const restore = search.save();
  const units = search.units.filter((rule) => clauses.tags[rule] === PKG);
  const prover = new Prover(run);
  const demandsIn = (rules: readonly number[]): number[] =>
    rules.filter((rule) => clauses.tags[rule] !== PKG).sort((a, b) => a - b);
  const failsWith = (demands: readonly number[]): number[] | undefined =>
    switchboard.withOnly(demands, () => {
      const proof = prover.begin(units, demands) ?? prover.complete();
      return proof && learner.expand(proof);
    });
  try {
    let rules = failsWith(demandsIn(found)) ?? found;
    for (const member of switchboard.membersOf(demandsIn(rules)).reverse()) {
      const demands = demandsIn(rules);
      const others = demands.filter((rule) => switchboard.memberOf(rule) !== member);
      if (others.length > 0 && others.length < demands.length) rules = failsWith(others) ?? rules;
    }
    return rules;
  } finally {
    restore();
  }
}
