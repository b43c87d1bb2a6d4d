import { checkChoice } from "../choice.js";
import { formatDep } from "../deps/format.js";
import { matchDep } from "../deps/match.js";
import { OPERATOR_CODES, type Operator, operatorOf } from "../deps/operators.js";
import { type DepId, INSPECT, idIn, storeOf } from "./handles.js";
import type { Pool } from "./pool.js";

/** The parts of a dependency that is not a plain string. */
export interface Relation {
  readonly left: Dep;
  readonly operator: Operator;
  readonly right: Dep;
}

/** An interned string or relation. Get one from `pool.dep()` or `pool.parseDep()`; equal ones are the same object. */
export class Dep {
  readonly pool: Pool;
  readonly id: DepId;

  /** @internal */
  constructor(pool: Pool, id: number) {
    this.pool = pool;
    this.id = id as DepId;
  }

  /** The leftmost string: `glibc` for `glibc.i686 >= 2`. */
  get name(): string {
    const { strings, rels } = storeOf(this.pool);
    return strings.text(rels.nameOf(this.id));
  }

  /** Undefined for a plain string. */
  get relation(): Relation | undefined {
    if (this.id >= 0) return undefined;
    const { pool, id } = this;
    const { rels } = storeOf(pool);
    return {
      left: pool.depById(rels.left(id)),
      operator: operatorOf(rels.op(id)),
      right: pool.depById(rels.right(id)),
    };
  }

  /** The relation with this on its left: `pool.dep("bash").rel(">=", "5")`. A string is taken literally. */
  rel(operator: Operator, right: Dep | string): Dep {
    const { pool } = this;
    const op = OPERATOR_CODES[checkChoice("operator", operator, Object.keys(OPERATOR_CODES))];
    const rightId = idIn(pool, typeof right === "string" ? pool.dep(right) : right);
    return pool.depById(storeOf(pool).rels.intern(this.id, op, rightId));
  }

  /** Whether this, as a provide, has the name of `wanted` and a version range that overlaps with its range. */
  matches(wanted: Dep | string): boolean {
    return matchDep(storeOf(this.pool), this.id, depIdIn(this.pool, wanted));
  }

  /** As the pool's distribution spells it. */
  toString(): string {
    return formatDep(storeOf(this.pool), this.id);
  }

  toJSON(): string {
    return this.toString();
  }

  /** @internal */
  [INSPECT](): string {
    return `Dep(${this})`;
  }
}

/** The id of a dependency given as an object, or as text for `pool.parseDep()`. */
export function depIdIn(pool: Pool, dep: Dep | string): number {
  return idIn(pool, typeof dep === "string" ? pool.parseDep(dep) : dep);
}
