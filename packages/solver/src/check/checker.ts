import type { Job } from "@solvkit/core";
import { groupBy } from "@solvkit/core/internal";
import type { SolveContext } from "../context.js";
import { checksArch } from "../rules/policy-rules.js";
import { INFARCH, PKG } from "../rules/rule-kinds.js";
import { prepareRun, type Run, sufficientBreadth } from "../run.js";
import { Workspace } from "../sat/workspace.js";
import { Prover } from "../search/prover.js";
import { Search } from "../search/search.js";
import { listUnits } from "../search/units.js";
import { Blame } from "./blame.js";

const PROVEN = 1;
const INFERIOR = 2;
/** A sweep is repeated while it leaves less than this share of its packages. */
const SWEEP_PROGRESS = 0.75;

/**
 * Proves packages installable or not over one set of rules: what is learnt stays, and every member of a plan is
 * installable too. Architecture rules, which a request lifts for its own name, are left for the few that they concern.
 */
export class Checker {
  readonly run: Run;
  /** By broken package: where its reasons are kept. */
  readonly broken: Map<number, Blame> = new Map();
  private blame: Blame;
  private readonly prover: Prover;
  private readonly units: readonly number[];
  private readonly archRules: readonly number[];
  /** By package: `PROVEN`, `INFERIOR`, both or neither. */
  private readonly states: Uint8Array;
  private readonly deferred: number[] = [];

  /** `jobs` may only say what is allowed, as `multiversion` does. */
  constructor(context: SolveContext, jobs: readonly Job[], packages: readonly number[]) {
    const { store } = context;
    const seeds = checksArch(context) ? store.solvableIds().filter((p) => store.isProvider(p)) : [];
    this.run = prepareRun(context, jobs, new Workspace(), "requires", [...seeds, ...packages]);
    const { clauses } = this.run;
    this.units = listUnits(this.run).filter((rule) => clauses.tags[rule] === PKG);
    this.archRules = this.run.rules.ofKind(INFARCH);
    this.states = new Uint8Array(store.solvables.count);
    for (const rule of this.archRules) this.states[-clauses.first(rule)] = INFERIOR;
    this.run.switchboard.setArchRules(() => false);
    this.blame = new Blame(this.run);
    this.prover = new Prover(this.run);
    this.prover.begin(this.units, []);
  }

  /**
   * Proves most packages cheaply, by adding one after another to a single answer, so that what they share is chosen
   * once. Those that do not fit get another round, and at last are left to {@link check}.
   */
  sweep(packages: readonly number[]): void {
    const { engine, context } = this.run;
    const { states } = this;
    for (let open = packages, before = Infinity; open.length < before * SWEEP_PROGRESS; ) {
      before = open.length;
      for (const p of open) {
        context.monitor.tick();
        if (states[p] !== 0 || engine.values[p] !== 0) continue;
        const { level, trailLength } = engine;
        if (this.prover.extend(p) && this.countInferior(trailLength) === 0) this.markProven(trailLength);
        else engine.backtrack(level);
      }
      engine.backtrack(1);
      open = open.filter((p) => states[p] === 0 && engine.values[p] === 0);
    }
  }

  check(p: number): void {
    const { states } = this;
    if ((states[p] & PROVEN) !== 0 || !this.findPlan(p)) return;
    const { engine } = this.run;
    const inferior = this.countInferior(engine.positions[p]);
    if (inferior === 0) this.markProven(engine.positions[p]);
    if (inferior > ((states[p] & INFERIOR) === 0 ? 0 : 1)) this.deferred.push(p);
    engine.backtrack(1);
  }

  /** Checks again, under the architecture rules, the packages whose plan had another of a worse architecture. */
  finish(): void {
    const { clauses, context, engine, switchboard } = this.run;
    const { name } = context.store.solvables;
    const ownRules = (p: number): number => ((this.states[p] & INFERIOR) === 0 ? 0 : name[p]);
    for (const [lifted, packages] of groupBy(this.deferred, ownRules)) {
      switchboard.setArchRules((rule) => name[-clauses.first(rule)] !== lifted);
      this.prover.begin(this.units, this.archRules);
      this.blame = new Blame(this.run);
      for (const p of packages) {
        if (this.findPlan(p)) engine.backtrack(1);
        else if (this.succeedsAlone(p)) this.broken.delete(p);
      }
    }
  }

  /** A request for one package reaches less than the whole pool, so fewer packages count as of a worse architecture. */
  private succeedsAlone(p: number): boolean {
    const { context, request } = this.run;
    const jobs = [...request.jobs, context.pool.job("install", { solvable: context.pool.solvable(p) })];
    const search = new Search(prepareRun(context, jobs, new Workspace(), sufficientBreadth(context), []));
    search.solve(true);
    return search.failures.length === 0;
  }

  private countInferior(start: number): number {
    const { trail, trailLength } = this.run.engine;
    let count = 0;
    for (let at = start; at < trailLength; at++)
      if (trail[at] > 0 && (this.states[trail[at]] & INFERIOR) !== 0) count++;
    return count;
  }

  private markProven(start: number): void {
    const { trail, trailLength } = this.run.engine;
    for (let at = start; at < trailLength; at++) if (trail[at] > 0) this.states[trail[at]] |= PROVEN;
  }

  private findPlan(p: number): boolean {
    const { engine } = this.run;
    this.prover.complete(p);
    if (engine.values[p] < 0) {
      this.blame.note(p);
      this.broken.set(p, this.blame);
    }
    return engine.values[p] > 0;
  }
}
