import type { Member } from "../rules/switchboard.js";
import type { Run } from "../run.js";
import { Branches } from "./branches.js";
import { handleContradiction } from "./contradictions.js";
import { DependencyPhase } from "./dependency-phase.js";
import { excludeOpen, reviewAnswer, settleOrphans } from "./final-phases.js";
import { courseOf } from "./guide.js";
import { InstalledPhase } from "./installed-phase.js";
import { resolveJobs } from "./job-phase.js";
import { dropYumobsFollowers, lookAhead } from "./look-ahead.js";
import { NativeWalk } from "./native-walk.js";
import type { DecisionReason, Steering } from "./steering.js";
import { assignUnits, listUnits } from "./units.js";
import { WeakPhase } from "./weak-phase.js";

/** A contradiction that no choice avoids. */
export interface Contradiction {
  /** The rule that cannot be met, then the rules that forced its packages, newest first. */
  readonly proof: readonly number[];
  readonly members: readonly Member[];
}

/**
 * The search: phases that make free decisions in a fixed order, over an engine that learns from conflicts.
 * A phase returns false if a conflict undid earlier decisions; work then resumes at the first phase.
 */
export class Search implements Steering {
  readonly run: Run;
  readonly branches: Branches;
  /** The rules with one literal, in rule order. */
  readonly units: readonly number[];
  /** By level: why its free decision was made. */
  reasons: DecisionReason[] = [];
  failures: Contradiction[] = [];
  /** A full search sets contradictions aside and goes on. */
  isTrial = false;
  /** How many installed packages have been let go to end a contradiction. */
  uninstalls = 0;
  private conflicts = 0;
  private readonly installed: InstalledPhase;
  private readonly dependencies: DependencyPhase;
  private readonly weak: WeakPhase;
  /** The level at which the jobs and the installed packages were settled. */
  private settledLevel = Infinity;
  private looksAhead = false;

  constructor(run: Run) {
    this.run = run;
    this.units = listUnits(run);
    this.branches = new Branches(this);
    this.installed = new InstalledPhase(run, this);
    this.dependencies = new DependencyPhase(run, this);
    this.weak = new WeakPhase(run, this);
  }

  get hasStopped(): boolean {
    return this.isTrial && this.failures.length > 0;
  }

  solve(isTrial: boolean): void {
    const { engine, context } = this.run;
    this.isTrial = isTrial;
    this.failures = [];
    this.installed.resumeAt = 0;
    this.restart();
    while (!this.hasStopped) {
      context.monitor.tick();
      if (engine.level === 0) this.begin();
      else if (this.runPhases()) break;
    }
    context.monitor.log("stats")?.(
      `${this.run.rules.end - 1} rules, ${engine.trailLength} decisions, ${this.conflicts} conflicts`,
    );
  }

  /** Returns a function that brings the present answer back after trials. */
  save(): () => void {
    const restoreAssignments = this.run.engine.save();
    const { failures } = this;
    const reasons = [...this.reasons];
    const branches = [...this.branches.list];
    return () => {
      restoreAssignments();
      Object.assign(this, { failures, reasons });
      this.branches.list = branches;
    };
  }

  restart(): void {
    this.backtrack(0);
    this.run.learner.refresh();
  }

  backtrack(level: number): void {
    this.run.engine.backtrack(level);
    this.branches.discardFrom(level);
    // libsolv looks only at the level it ends up at, so a retaken choice can leave installed packages to later phases.
    if (level < this.settledLevel && (level === 0 || this.run.context.store.policy === "native"))
      this.settledLevel = Infinity;
  }

  decide(literal: number, rule: number, reason: DecisionReason): void {
    const { engine, context } = this.run;
    context.monitor.tick();
    context.monitor.log("solver")?.(`level ${engine.level + 1}, ${reason}: ${context.spell([literal])}`);
    this.reasons[++engine.level] = reason;
    engine.assign(literal, -rule);
    this.propagate();
  }

  choose(candidates: number[], rule: number, reason: DecisionReason): void {
    const { run } = this;
    let ranked = run.ranking.rank(candidates);
    if (ranked.length > 1 && this.looksAhead) ranked = lookAhead(run, ranked);
    if (ranked.length > 1 && run.context.flags.yumObsoletes) ranked = dropYumobsFollowers(run, ranked);
    if (candidates.length > 1)
      run.context.monitor.log("policy")?.(`${run.context.spell(candidates)} ranks as ${run.context.spell(ranked)}`);
    if (ranked.length > 1) this.branches.open(ranked, { rule });
    this.decide(ranked[0], rule, reason);
  }

  private begin(): void {
    if (assignUnits(this)) this.propagate();
  }

  private propagate(): void {
    const { engine, learner, context } = this.run;
    for (;;) {
      const from = engine.trailLength;
      const conflict = engine.propagate();
      const log = context.monitor.log("propagate");
      if (log) for (const literal of engine.trail.subarray(from, engine.trailLength)) log(context.spell([literal]));
      if (conflict === 0) return;
      this.conflicts++;
      context.monitor.tick();
      if (engine.level === 1) {
        handleContradiction(this, learner.prove(conflict));
        return;
      }
      const learnt = learner.learn(conflict);
      context.monitor.log("analyze")?.(
        `${this.run.rules.describe(conflict)} is false; ${this.run.rules.describe(learnt)}`,
      );
      this.backtrack(engine.level);
    }
  }

  private settle(): boolean {
    const { flags, installed } = this.run.context;
    if (flags.focusInstalled) return this.installed.resolve() && resolveJobs(this.run, this);
    this.looksAhead = installed.length > 0;
    const focus = flags.focusBest ? "best" : flags.focusNew ? "new" : undefined;
    const isDone =
      resolveJobs(this.run, this) && (!focus || installed.length === 0 || this.dependencies.resolve(focus));
    this.looksAhead = false;
    return isDone && this.installed.resolve();
  }

  /** Returns whether the answer is complete. */
  private runPhases(): boolean {
    const { context, engine, cleanDeps } = this.run;
    const { native, guide } = context;
    if (engine.level < this.settledLevel) {
      this.settledLevel = Infinity;
      if ((guide && !guide.lead(courseOf(this.run, this))) || !this.settle()) return false;
      this.settledLevel = engine.level;
    }
    return (
      (native === undefined || guide !== undefined || new NativeWalk(this.run, this, native).walk()) &&
      this.dependencies.resolve() &&
      excludeOpen(this.run, this, cleanDeps.members, "cleanDepsErase") &&
      (this.isTrial || guide !== undefined || context.flags.ignoreRecommended || this.weak.resolve()) &&
      settleOrphans(this.run, this) &&
      excludeOpen(this.run, this, context.installed, "cleanDepsErase") &&
      reviewAnswer(this.run, this) &&
      (native !== undefined || !this.branches.minimize())
    );
  }
}
