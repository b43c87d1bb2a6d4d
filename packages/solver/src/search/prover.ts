import { SYSTEM_SOLVABLE } from "@solvkit/core/internal";
import type { Run } from "../run.js";

type Uses = Pick<Run, "context" | "engine" | "clauses" | "learner" | "rules">;

/**
 * Tells whether rules can be met at all. It has no preferences, so it only follows the trail and takes the last open
 * provider of each unmet requirement, which tends to be the newest.
 */
export class Prover {
  private readonly run: Uses;
  private demands: readonly number[] = [];
  /** The rules with a condition besides their owner that the last search met. They may come to apply at any time. */
  private recurring: number[] = [];

  constructor(run: Uses) {
    this.run = run;
  }

  /**
   * Starts afresh at level 1. `units` are the package rules with one literal, whose consequences are drawn first, so
   * that a package which is broken in itself is blamed for that. `demands` are the other rules in force.
   * Returns the proof if they contradict each other already.
   */
  begin(units: readonly number[], demands: readonly number[]): number[] | undefined {
    const { engine, learner, clauses } = this.run;
    this.demands = demands;
    engine.backtrack(0);
    learner.refresh();
    engine.level = 1;
    engine.assign(SYSTEM_SOLVABLE, 0);
    for (const rules of [units, demands, learner.units]) {
      for (const rule of rules) {
        if (clauses.size(rule) !== 1 || !clauses.isEnabled(rule) || engine.isTrue(clauses.first(rule))) continue;
        if (engine.isFalse(clauses.first(rule))) return learner.prove(rule);
        engine.assign(clauses.first(rule), rule);
      }
      const conflict = engine.propagate();
      if (conflict !== 0) return learner.prove(conflict);
    }
    return undefined;
  }

  /** Decides until all rules hold, with `goal` chosen if it can be. Returns the proof if they cannot hold. */
  complete(goal = 0): number[] | undefined {
    const { engine, learner, context } = this.run;
    // With a goal, level 1 is known to be complete.
    const start = goal === 0 ? 0 : engine.trailLength;
    for (;;) {
      context.monitor.tick();
      if (engine.values[goal] < 0) return undefined;
      let conflict = goal !== 0 && engine.values[goal] === 0 ? this.decide(goal) : 0;
      conflict ||= this.meetAll(start);
      if (conflict === 0) return undefined;
      for (; conflict !== 0; conflict = engine.propagate()) {
        if (engine.level === 1) return learner.prove(conflict);
        learner.learn(conflict);
      }
    }
  }

  /**
   * Adds an open package and what it needs to a complete answer, without learning. Returns false at the first conflict,
   * or if later additions could make a rule of the new packages apply; the caller then backtracks.
   */
  extend(p: number): boolean {
    const start = this.run.engine.trailLength;
    return this.decide(p) === 0 && this.meetAll(start) === 0 && this.recurring.length === 0;
  }

  private decide(p: number): number {
    const { engine } = this.run;
    engine.level++;
    engine.assign(p, 0);
    return engine.propagate();
  }

  private meet(rule: number): number {
    const { engine, clauses } = this.run;
    const open = clauses.isEnabled(rule) ? engine.openChoices(rule) : undefined;
    return open === undefined ? 0 : this.decide(open[open.length - 1]);
  }

  /** Returns a clause that has become false, or 0. */
  private meetAll(start: number): number {
    const { engine, clauses } = this.run;
    const { firstRules, packageEnd } = this.run.rules;
    const recurring = [...this.demands];
    this.recurring = recurring;
    for (let position = start; ; ) {
      const { starts } = clauses;
      const literals = clauses.literals.items;
      for (; position < engine.trailLength; position++) {
        const p = engine.trail[position];
        if (p < 0) continue;
        for (let rule = firstRules[p]; rule !== 0 && rule < packageEnd && literals[starts[rule]] === -p; rule++) {
          if (starts[rule + 1] - starts[rule] < 3) continue;
          if (literals[starts[rule] + 1] < 0) recurring.push(rule);
          const conflict = this.meet(rule);
          if (conflict !== 0) return conflict;
        }
      }
      for (const rule of recurring) {
        const conflict = this.meet(rule);
        if (conflict !== 0) return conflict;
      }
      if (position === engine.trailLength) return 0;
    }
  }
}
