import type { Pool, Solvable } from "@solvkit/core";
import { idIn, SCORE_NOARCH, sameFamily } from "@solvkit/core/internal";
import { Context } from "../context.js";
import type { Cause, Explanation } from "../explain/cause.js";
import { CauseTree } from "../explain/cause-tree.js";
import { Facts } from "../explain/facts.js";
import { labelOf } from "../explain/labels.js";
import { renderExplanation, summarizeCauses } from "../explain/render.js";
import { DEFAULT_SOLVER_FLAGS } from "../flags.js";
import { Monitor, type StopOptions } from "../monitor.js";
import { checksArch, Run } from "../run.js";
import { Workspace } from "../sat/workspace.js";
import { Prover } from "../search/prover.js";
import { listUnits } from "../search/units.js";
import { Solver } from "../solver.js";

/** The options of {@link checkInstallability}. */
export interface InstallabilityOptions extends StopOptions {
  /** Default: every installable package that is not installed. */
  readonly solvables?: Iterable<Solvable>;
  /** Called now and then, and once at the end. */
  readonly onProgress?: (done: number, total: number) => void;
}

/** The outcome of {@link checkInstallability}. */
export interface Installability {
  readonly checked: number;
  /** In the order they were checked. */
  readonly broken: readonly BrokenPackage[];
}

const PROGRESS_STEP = 256;

/** A package that cannot be installed. The reason is put into words when it is asked for. */
export class BrokenPackage {
  readonly solvable: Solvable;
  readonly #causes: () => readonly Cause[];
  readonly #label: string;

  /** @internal */
  constructor(solvable: Solvable, label: string, causes: () => readonly Cause[]) {
    this.solvable = solvable;
    this.#label = label;
    this.#causes = causes;
  }

  /** The reason in one line. */
  get summary(): string {
    return summarizeCauses(this.#causes());
  }

  explanation(): Explanation {
    return { summary: `Cannot install ${this.#label}.`, causes: this.#causes(), solutions: [] };
  }

  /** The explanation as text. */
  explain(): string {
    return renderExplanation(this.explanation());
  }

  toJSON(): { package: Solvable; summary: string } {
    return { package: this.solvable, summary: this.summary };
  }
}

/** One set of rules serves all packages: what is learnt stays, and every member of a plan is installable too. */
class Checker {
  private readonly run: Run;
  private readonly prover: Prover;
  private readonly proven: Uint8Array;
  private readonly solver: Solver | undefined;

  constructor(context: Context, packages: readonly number[]) {
    const withoutArchRules = new Context(
      context.pool,
      { ...context.flags, noInfarchCheck: true },
      context.monitor,
      "empty",
    );
    this.run = new Run(withoutArchRules, [], new Workspace(), "requires", packages);
    this.prover = new Prover(this.run);
    this.prover.begin(listUnits(this.run), []);
    this.proven = new Uint8Array(context.store.solvables.count);
    this.solver =
      checksArch(context) && context.installed.length === 0
        ? new Solver(context.pool, { flags: { ignoreRecommended: true } })
        : undefined;
  }

  /** Undefined if the package can be installed. */
  whyBroken(p: number): (() => readonly Cause[]) | undefined {
    if (this.proven[p] !== 0) return undefined;
    const { run, solver } = this;
    const { engine, context, learner } = run;
    this.prover.complete(p);
    if (engine.values[p] < 0) {
      return () => {
        context.checkPoolUnchanged();
        return new CauseTree(run, new Facts(run, learner.expand(learner.reasonsBehind([p])))).ofCandidates([p]);
      };
    }
    const plan = engine.trail.subarray(engine.positions[p], engine.trailLength);
    // Whether a package of a worse architecture may come along depends on what the single request reaches.
    const needsSolve = solver !== undefined && plan.some((q) => q > 0 && q !== p && this.isInferior(q));
    for (let at = 0; at < plan.length && !needsSolve; at++)
      if (plan[at] > 0 && (plan[at] === p || !solver || !this.isInferior(p))) this.proven[plan[at]] = 1;
    engine.backtrack(1);
    const problem = needsSolve
      ? solver.solve([context.pool.job("install", { solvable: context.pool.solvable(p) })])[0]
      : undefined;
    return problem && (() => problem.explanation().causes);
  }

  private isInferior(p: number): boolean {
    const { archs, solvables } = this.run.context.store;
    const score = archs.score(solvables.arch[p]);
    return score > SCORE_NOARCH && !sameFamily(score, archs.score(archs.primary));
  }
}

/** Finds the packages that cannot be installed, even on a system where nothing else has to stay. */
export function checkInstallability(pool: Pool, options: InstallabilityOptions = {}): Installability {
  const context = new Context(pool, DEFAULT_SOLVER_FLAGS, new Monitor({}, options));
  const { store } = context;
  const packages = options.solvables
    ? Array.from(options.solvables, (solvable) => idIn(pool, solvable))
    : store.solvableIds().filter((p) => !store.isInstalled(p) && store.isInstallable(p));
  const checker = new Checker(context, packages);
  const broken: BrokenPackage[] = [];
  for (let done = 0; done < packages.length; done++) {
    if (done % PROGRESS_STEP === 0) options.onProgress?.(done, packages.length);
    const p = packages[done];
    const causes = checker.whyBroken(p);
    if (causes) broken.push(new BrokenPackage(pool.solvable(p), labelOf(store, [p]), causes));
  }
  options.onProgress?.(packages.length, packages.length);
  context.monitor.finish();
  return { checked: packages.length, broken };
}
