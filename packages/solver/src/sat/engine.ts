import { growInts } from "@solvkit/core/internal";
import { type ClauseStore, DISABLED } from "./clause-store.js";
import type { Workspace } from "./workspace.js";

/** A reason at or above this is not a clause yet: it names the true member of an at-most-one group. */
const GROUP_REASON = 1 << 29;

/** How far some reader has followed the trail. Backtracking moves it back. */
export interface TrailCursor {
  position: number;
}

/**
 * Assignments and unit propagation with two watched literals. It knows nothing about packages.
 *
 * Watch `w` is one of the two of clause `w >> 1`: `watches[2w]` is its literal and `watches[2w + 1]` the next watch on
 * that literal. The order of these lists decides which of several proofs is found.
 */
export class Engine {
  readonly clauses: ClauseStore;
  /** By variable: the level it was set at, negated if false, or 0 while open. */
  readonly values: Int32Array;
  /** By variable: its place on the trail. */
  readonly positions: Int32Array;
  /** The true literals, oldest first. */
  readonly trail: Int32Array;
  trailLength = 0;
  /** Level 1 holds what is forced; each free decision opens a new one. */
  level = 0;
  /** By variable: the clause that forced it, or for a free decision the negated clause that prompted it. */
  private readonly reasons: Int32Array;
  private readonly watchHeads: Int32Array;
  private readonly variables: number;
  private watches: Int32Array = new Int32Array(0);
  private readonly cursors: TrailCursor[] = [];
  private readonly propagated: TrailCursor = this.newCursor();
  private readonly groups = new Map<number, readonly number[]>();
  private readonly groupClauses = new Map<number, number>();
  private readonly workspace: Workspace;

  constructor(workspace: Workspace, variables: number) {
    this.workspace = workspace;
    this.clauses = workspace.clauses;
    this.clauses.clear();
    this.variables = variables;
    this.values = workspace.zeros("values", variables);
    this.watchHeads = workspace.zeros("watchHeads", variables * 2);
    this.positions = workspace.scratch("positions", variables);
    this.reasons = workspace.scratch("reasons", variables);
    this.trail = workspace.scratch("trail", variables);
  }

  newCursor(): TrailCursor {
    const cursor = { position: 0 };
    this.cursors.push(cursor);
    return cursor;
  }

  /** At most one of `members` may be true. The pairwise clauses, tagged 0, are made only when a proof needs them. */
  addGroup(members: readonly number[]): void {
    for (const member of members) this.groups.set(member, members);
  }

  groupOf(variable: number): readonly number[] | undefined {
    return this.groups.get(variable);
  }

  isTrue(literal: number): boolean {
    return literal > 0 ? this.values[literal] > 0 : this.values[-literal] < 0;
  }

  isFalse(literal: number): boolean {
    return this.isTrue(-literal);
  }

  isSatisfied(clause: number): boolean {
    const { starts, literals } = this.clauses;
    for (let at = starts[clause]; at < starts[clause + 1]; at++) if (this.isTrue(literals.items[at])) return true;
    return false;
  }

  /** The open positive literals of a clause that is not satisfied and whose negative literals are all false. */
  openChoices(clause: number): number[] | undefined {
    const { values } = this;
    const { starts } = this.clauses;
    const literals = this.clauses.literals.items;
    let open: number[] | undefined;
    for (let at = starts[clause]; at < starts[clause + 1]; at++) {
      const literal = literals[at];
      if (literal < 0 ? values[-literal] <= 0 : values[literal] > 0) return undefined;
      if (literal < 0 || values[literal] !== 0) continue;
      if (open) open.push(literal);
      else open = [literal];
    }
    return open;
  }

  assign(literal: number, reason: number): void {
    const variable = literal > 0 ? literal : -literal;
    this.values[variable] = literal > 0 ? this.level : -this.level;
    this.reasons[variable] = reason;
    this.positions[variable] = this.trailLength;
    this.trail[this.trailLength++] = literal;
  }

  /** The clause that forced the variable; zero or a negated clause for a free decision. */
  reasonOf(variable: number): number {
    const reason = this.reasons[variable];
    return reason < GROUP_REASON ? reason : this.groupClause(variable, reason - GROUP_REASON);
  }

  /** Undoes everything above `level`. */
  backtrack(level: number): void {
    const { trail, values } = this;
    let length = this.trailLength;
    while (length > 0) {
      const variable = Math.abs(trail[length - 1]);
      if (Math.abs(values[variable]) <= level) break;
      values[variable] = 0;
      length--;
    }
    this.trailLength = length;
    this.level = level;
    for (const cursor of this.cursors) if (cursor.position > length) cursor.position = length;
  }

  /** Returns a function that brings the present assignments back. */
  save(): () => void {
    const saved = Array.from(this.trail.subarray(0, this.trailLength), (literal) => {
      const variable = Math.abs(literal);
      return { literal, level: Math.abs(this.values[variable]), reason: this.reasons[variable] };
    });
    return () => {
      this.backtrack(0);
      for (const { literal, level, reason } of saved) {
        this.level = level;
        this.assign(literal, reason);
      }
    };
  }

  /** Watches the first two literals of every clause, so that each list is in clause order. */
  watchAll(): void {
    const { starts, count } = this.clauses;
    const literals = this.clauses.literals.items;
    this.watches = this.workspace.scratch("watches", (count + 64) * 4);
    for (let clause = count - 1; clause > 0; clause--) {
      const start = starts[clause];
      if (starts[clause + 1] - start < 2) continue;
      this.link(clause * 2, literals[start]);
      this.link(clause * 2 + 1, literals[start + 1]);
    }
  }

  /** Watches a clause that was added later, ahead of all others. */
  watch(clause: number, first: number, second: number): void {
    if (clause * 4 + 4 > this.watches.length) this.watches = growInts(this.watches, clause * 4 + 4);
    this.link(clause * 2, first);
    this.link(clause * 2 + 1, second);
  }

  /** Draws all consequences, breadth first. Returns a clause that is false, or 0. */
  propagate(): number {
    const cursor = this.propagated;
    while (cursor.position < this.trailLength) {
      const literal = this.trail[cursor.position++];
      const conflict = this.visitWatches(-literal) || (this.groups.size > 0 ? this.excludeGroup(literal) : 0);
      if (conflict !== 0) return conflict;
    }
    return 0;
  }

  private link(watch: number, literal: number): void {
    const head = this.variables + literal;
    this.watches[watch * 2] = literal;
    this.watches[watch * 2 + 1] = this.watchHeads[head];
    this.watchHeads[head] = watch;
  }

  private visitWatches(falsified: number): number {
    const { watches, watchHeads, values } = this;
    const { starts, flags } = this.clauses;
    const literals = this.clauses.literals.items;
    let previous = 0;
    for (let watch = watchHeads[this.variables + falsified], next = 0; watch !== 0; watch = next) {
      next = watches[watch * 2 + 1];
      const clause = watch >> 1;
      const other = watches[(watch ^ 1) * 2];
      const otherValue = other > 0 ? values[other] : -values[-other];
      if (otherValue > 0 || (flags[clause] & DISABLED) !== 0) {
        previous = watch;
        continue;
      }
      let free = 0;
      for (let at = starts[clause], end = starts[clause + 1]; at < end && free === 0; at++) {
        const literal = literals[at];
        if (literal !== other && (literal > 0 ? values[literal] >= 0 : values[-literal] <= 0)) free = literal;
      }
      if (free !== 0) {
        if (previous === 0) watchHeads[this.variables + falsified] = next;
        else watches[previous * 2 + 1] = next;
        this.link(watch, free);
        continue;
      }
      if (otherValue < 0) return clause;
      this.assign(other, clause);
      previous = watch;
    }
    return 0;
  }

  private excludeGroup(chosen: number): number {
    const members = this.groups.get(chosen) ?? [];
    for (let index = members.length - 1; index >= 0; index--) {
      const member = members[index];
      if (this.values[member] === 0) this.assign(-member, GROUP_REASON + chosen);
      else if (this.values[member] > 0 && member !== chosen) return this.groupClause(member, chosen);
    }
    return 0;
  }

  /** The enabled clause a ∨ b, or 0 if there is none. */
  findPair(a: number, b: number): number {
    const { watches, clauses } = this;
    for (let watch = this.watchHeads[this.variables + a]; watch !== 0; watch = watches[watch * 2 + 1]) {
      const clause = watch >> 1;
      if (watches[(watch ^ 1) * 2] === b && clauses.size(clause) === 2 && clauses.isEnabled(clause)) return clause;
    }
    return 0;
  }

  /** ¬a ∨ ¬b, for two members of a group. */
  groupClause(a: number, b: number): number {
    const [low, high] = a < b ? [a, b] : [b, a];
    const key = high * this.variables + low;
    const clause = this.groupClauses.get(key) ?? this.clauses.add([-high, -low], 0);
    this.groupClauses.set(key, clause);
    return clause;
  }
}
