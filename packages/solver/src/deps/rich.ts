import { SolvkitError } from "@solvkit/core";
import {
  formatDep,
  matchName,
  REL_AND,
  REL_ELSE,
  REL_IF,
  REL_OR,
  REL_UNLESS,
  type Store,
  SYSTEM_SOLVABLE,
} from "@solvkit/core/internal";

/** A conjunction of clauses over packages, each sorted. No clause is "true"; an empty clause is "false". */
export type Cnf = (readonly number[])[];

/** Multiplying out `or` over `and` can grow without bound; real dependencies stay below a thousand clauses. */
const MAX_CLAUSES = 200_000;

/** Whether the dependency has `and`, `if` or `unless` at the top or beneath `or`. */
export function isRich(store: Store, dep: number): boolean {
  const { rels } = store;
  for (let rest = dep; rest < 0; rest = rels.right(rest)) {
    const op = rels.op(rest);
    if (op !== REL_OR) return op === REL_AND || op === REL_IF || op === REL_UNLESS;
    if (isRich(store, rels.left(rest))) return true;
  }
  return false;
}

function and(a: Cnf, b: Cnf): Cnf {
  const clauses = [...a, ...b];
  return clauses.some((clause) => clause.length === 0) ? [[]] : clauses;
}

/** The sorted union of two clauses, or undefined if it is always true. */
export function mergeClauses(a: readonly number[], b: readonly number[]): number[] | undefined {
  const literals = new Set([...a, ...b]);
  return a.some((literal) => literals.has(-literal)) ? undefined : [...literals].sort((x, y) => x - y);
}

/** The conjunctive normal form of a dependency, or of its negation. An operand is true when any provider is chosen. */
export function toCnf(store: Store, whole: number, negate = false, byName = false): Cnf {
  const { rels } = store;
  const or = (a: Cnf, b: Cnf): Cnf => {
    if (a.length * b.length > MAX_CLAUSES) {
      throw new SolvkitError(
        "LIMIT_EXCEEDED",
        `${formatDep(store, whole).slice(0, 200)} needs over ${MAX_CLAUSES} rules`,
      );
    }
    return a.flatMap((left) => b.map((right) => mergeClauses(left, right)).filter((clause) => clause !== undefined));
  };
  const convert = (dep: number, negated: boolean): Cnf => {
    if (!isRich(store, dep)) {
      const providers = store.index
        .list(dep)
        .filter((p) => !byName || p === SYSTEM_SOLVABLE || matchName(store, p, dep));
      if (providers[0] === SYSTEM_SOLVABLE) return negated ? [[]] : [];
      return negated ? providers.map((p) => [-p]) : [providers];
    }
    const [all, any] = negated ? [or, and] : [and, or];
    const op = rels.op(dep);
    const right = rels.right(dep);
    const left = convert(rels.left(dep), negated);
    if (op === REL_AND || op === REL_OR) return (op === REL_AND ? all : any)(left, convert(right, negated));
    // `a if b` is a ∨ ¬b and `a unless b` is a ∧ ¬b; an else branch adds the opposite case.
    const [inner, outer] = op === REL_IF ? [any, all] : [all, any];
    if (!rels.is(right, REL_ELSE)) return inner(left, convert(right, !negated));
    const condition = rels.left(right);
    return outer(
      inner(left, convert(condition, !negated)),
      inner(convert(condition, negated), convert(rels.right(right), negated)),
    );
  };
  return convert(whole, negate);
}
