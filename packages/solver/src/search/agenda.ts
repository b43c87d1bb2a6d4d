import { growInts, IntList } from "@solvkit/core/internal";
import type { Run } from "../run.js";
import type { TrailCursor } from "../sat/engine.js";

type Uses = Pick<Run, "engine" | "clauses" | "rules">;

/**
 * The rules that may call for a decision, one bit each, so that a lap over all rules costs little.
 * A package rule joins when its owner is chosen. Any rule leaves once it holds, until that is undone.
 */
export class Agenda {
  private bits: Int32Array;
  private readonly run: Uses;
  private readonly cursor: TrailCursor;
  /** Pairs of a rule that left and the length of the trail at the time. */
  private readonly retired = new IntList();
  private known: number;

  constructor(run: Uses) {
    this.run = run;
    this.bits = new Int32Array((run.clauses.count >> 5) + 1);
    this.cursor = run.engine.newCursor();
    this.known = run.rules.packageEnd;
  }

  /** Takes in what was decided, undone or learnt since the last call. */
  update(): void {
    const { cursor, retired } = this;
    const { engine, clauses } = this.run;
    if (clauses.count >> 5 >= this.bits.length) this.bits = growInts(this.bits, (clauses.count >> 5) + 1);
    while (this.known < clauses.count) this.add(this.known++);
    while (retired.length > 0 && retired.items[retired.length - 1] > cursor.position) {
      retired.length -= 2;
      this.add(retired.items[retired.length]);
    }
    for (; cursor.position < engine.trailLength; cursor.position++) {
      const p = engine.trail[cursor.position];
      if (p > 0) this.addRulesOf(p);
    }
  }

  /** The first rule on the agenda from `start` up to `end`, or `end`. */
  next(start: number, end: number): number {
    const { bits } = this;
    let word = start >> 5;
    let rest = start < end ? bits[word] & (-1 << (start & 31)) : 0;
    while (rest === 0) {
      if (++word << 5 >= end) return end;
      rest = bits[word];
    }
    return Math.min(end, (word << 5) + 31 - Math.clz32(rest & -rest));
  }

  /** Takes off a rule that offers no choice now, if it cannot offer one before the next backtrack. */
  review(rule: number): void {
    const { engine, clauses, rules } = this.run;
    const isIdle = rule < rules.packageEnd && !engine.isFalse(clauses.first(rule));
    if (!isIdle && !engine.isSatisfied(rule)) return;
    this.bits[rule >> 5] &= ~(1 << rule);
    if (isIdle) return;
    this.retired.push(rule);
    this.retired.push(engine.trailLength);
  }

  private add(rule: number): void {
    this.bits[rule >> 5] |= 1 << rule;
  }

  /** Propagation alone settles a rule with fewer than two providers. */
  private addRulesOf(p: number): void {
    const { clauses, rules } = this.run;
    const { starts } = clauses;
    const literals = clauses.literals.items;
    for (
      let rule = rules.firstRules[p];
      rule !== 0 && rule < rules.packageEnd && literals[starts[rule]] === -p;
      rule++
    ) {
      if (starts[rule + 1] - starts[rule] > 2) this.add(rule);
    }
  }
}
