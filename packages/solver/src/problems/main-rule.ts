import { BLACKLIST, FEATURE, JOB, PKG, STRICT_PRIORITY, UPDATE } from "../rules/rule-kinds.js";
import type { Run } from "../run.js";

/** The kinds of rule that can stand for a problem, best first. */
const KINDS = ["requirement", "exclusion", "blacklist", "priority", "update", "request"] as const;
type Picks = Partial<Record<(typeof KINDS)[number], number>>;

/** How telling a requirement is. A later one replaces the pick if it ranks higher. */
const PLAIN = 0;
const OF_INSTALLED = 1;
const OF_REQUESTED = 2;
const UNIT = 3;

function pickRequirement({ clauses, context: { store } }: Run, proof: readonly number[]): number | undefined {
  const { arch } = store.solvables;
  const demand = proof.find(
    (rule) => clauses.tags[rule] === JOB && clauses.size(rule) === 1 && clauses.first(rule) > 0,
  );
  const requested = demand === undefined ? 0 : clauses.first(demand);
  let pick: number | undefined;
  let rank = PLAIN;
  for (const rule of proof) {
    if (clauses.tags[rule] !== PKG || clauses.isExclusion(rule)) continue;
    const owner = -clauses.first(rule);
    if (clauses.size(rule) === 1 && rank < UNIT) {
      if (pick !== undefined && arch[owner] !== store.noarch && arch[owner] !== arch[-clauses.first(pick)]) continue;
      rank = UNIT;
    } else if (owner === requested && rank <= OF_REQUESTED) rank = OF_REQUESTED;
    else if (store.isInstalled(owner) && rank <= OF_INSTALLED) rank = OF_INSTALLED;
    else if (pick !== undefined) continue;
    pick = rule;
  }
  return pick;
}

function pickFrom(run: Run, proof: readonly number[]): Picks {
  const { clauses, context, learner } = run;
  const first = (kind: number): number | undefined => proof.find((rule) => clauses.tags[rule] === kind);
  const exclusions = proof.filter((rule) => clauses.tags[rule] === PKG && clauses.isExclusion(rule));
  const others = [PKG, FEATURE, UPDATE, BLACKLIST, STRICT_PRIORITY];
  return {
    requirement: pickRequirement(run, proof),
    exclusion:
      exclusions.find((rule) => clauses.list(rule).some((literal) => context.store.isInstalled(-literal))) ??
      exclusions[0],
    blacklist: first(BLACKLIST),
    priority: first(STRICT_PRIORITY),
    update: first(UPDATE),
    request: proof.find((rule) => !others.includes(clauses.tags[rule]) && !learner.derivations.has(rule)),
  };
}

/** Learnt rules only supply the kinds that are missing, depth first. */
function pickAll(run: Run, proof: readonly number[]): Picks {
  const picks: Picks = {};
  const seen = new Set<readonly number[]>();
  const open = [proof];
  for (let next = open.pop(); next !== undefined; next = open.pop()) {
    if (seen.has(next)) continue;
    seen.add(next);
    const own = pickFrom(run, next);
    for (const kind of KINDS) picks[kind] ??= own[kind];
    for (const rule of next.toReversed()) {
      const derivation = run.learner.derivations.get(rule);
      if (derivation) open.push(derivation);
    }
  }
  return picks;
}

/** A new package that clashes with the very installed package that it needs is better described by the clash. */
function clashesWithProvider({ clauses, context: { store } }: Run, requirement: number, exclusion: number): boolean {
  const owner = -clauses.first(requirement);
  const pair = clauses.list(exclusion).map((literal) => -literal);
  const other = pair[0] === owner ? pair[1] : pair[0];
  if (!pair.includes(owner) || store.isInstalled(owner) || !store.isInstalled(other)) return false;
  return store.solvables.name[owner] !== store.solvables.name[other] && clauses.list(requirement).includes(other);
}

/** The one rule by which libsolv describes a problem. */
export function findMainRule(run: Run, proof: readonly number[]): number {
  const picks = pickAll(run, proof);
  const { requirement, exclusion } = picks;
  if (requirement && exclusion && clashesWithProvider(run, requirement, exclusion)) return exclusion;
  return KINDS.map((kind) => picks[kind]).find((rule) => rule !== undefined) ?? proof[0];
}
