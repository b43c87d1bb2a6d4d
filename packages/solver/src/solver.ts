import { Job, type Pool, type Solvable, SolvkitError } from "@solvkit/core";
import { idIn, invalidArgument, mergeFlags, SYSTEM_SOLVABLE } from "@solvkit/core/internal";
import { Transaction } from "@solvkit/transaction";
import { SolveContext } from "./context.js";
import { DEFAULT_SOLVER_FLAGS, type SolverFlags } from "./flags.js";
import { type DebugOptions, Monitor, type StopOptions } from "./monitor.js";
import { Problem } from "./problems/problem.js";
import { type Rule, ruleOf } from "./problems/rule.js";
import { Alternative } from "./results/alternative.js";
import { allDecisions, type Decision, decisionOf, decisionsLeadingTo } from "./results/decisions.js";
import { cleanDepsList, unneededList, userInstalledList } from "./results/installed-lists.js";
import { weakList } from "./results/weak-lists.js";
import { requestedPackages } from "./rules/job-rules.js";
import type { Breadth } from "./rules/reach.js";
import { prepareRun, sufficientBreadth } from "./run.js";
import { Workspace } from "./sat/workspace.js";
import type { Guide } from "./search/guide.js";
import { Search } from "./search/search.js";

/** How a solver starts out. */
export interface SolverOptions extends DebugOptions {
  readonly flags?: Partial<SolverFlags>;
}

/** The options of the recommended and suggested lists. */
export interface WeakListOptions {
  /** Leave out the packages that the answer has. */
  readonly excludeSelected?: boolean;
}

function checkJob(pool: Pool, job: Job): void {
  if (!(job instanceof Job)) throw invalidArgument("solve() takes a flat list of jobs, such as selection.jobs() gives");
  if (job.pool !== pool) throw invalidArgument(`${job} is not a job of this solver's pool`);
  const { target } = job;
  const named = target.kind === "solvable" ? [target.solvable] : target.kind === "oneOf" ? target.solvables : [];
  if (named.some(({ repo, isSystem }) => !repo && !isSystem))
    throw invalidArgument(`A job to ${job.action} names a package that was removed from the pool`);
}

function searchFor(
  context: SolveContext,
  jobs: readonly Job[],
  workspace: Workspace,
  breadth: Breadth,
  seeds: Iterable<number> = [],
): Search {
  const search = new Search(prepareRun(context, jobs, workspace, breadth, seeds));
  search.solve(false);
  return search;
}

const GUIDES = new WeakMap<Solver, Guide | undefined>();

/** Has a guide steer the solver's next solves, or none. */
export function guideSolves(solver: Solver, guide: Guide | undefined): void {
  GUIDES.set(solver, guide);
}

/** Turns jobs into a transaction or problems. It can be used for many solves; its other methods describe the last. */
export class Solver {
  readonly pool: Pool;
  readonly #options: DebugOptions;
  #flags: Readonly<SolverFlags>;
  #last: Search | undefined;
  #breadth: Breadth = "suggests";
  #requested: readonly number[] = [];
  #broad: Search | undefined;
  /** Storage to use again; undefined while objects that were handed out still read from it. */
  #spare: Workspace | undefined;
  readonly #askedBefore = new Set<number>();

  constructor(pool: Pool, options: SolverOptions = {}) {
    this.pool = pool;
    this.#options = options;
    const defaults = { ...DEFAULT_SOLVER_FLAGS, keepExplicitObsoletes: !pool.flags.noObsoletesMultiversion };
    this.#flags = mergeFlags("solver flag", defaults, options.flags ?? {});
  }

  get flags(): Readonly<SolverFlags> {
    return this.#flags;
  }

  /** Changes the given flags for later solves, and leaves the others. */
  setFlags(flags: Partial<SolverFlags>): void {
    this.#flags = mergeFlags("solver flag", this.#flags, flags);
  }

  /** The jobs of the last solve: the pool's, then those given. */
  get jobs(): readonly Job[] {
    return this.#last?.run.request.jobs ?? [];
  }

  /**
   * Returns the problems, or none if all jobs can be met. It throws `SOLVE_ABORTED` or `SOLVE_TIMED_OUT` rather than
   * give an unfinished answer.
   */
  solve(jobs: Iterable<Job>, options: StopOptions = {}): Problem[] {
    const all = [...this.pool.jobs, ...jobs];
    for (const job of all) checkJob(this.pool, job);
    const monitor = new Monitor(this.#options, options);
    for (const job of all) monitor.log("job")?.(String(job));
    for (const p of this.#requested) this.#askedBefore.add(p);
    this.#last = this.#broad = undefined;
    this.#spare ??= new Workspace();
    const context = new SolveContext(this.pool, this.#flags, monitor, "installed", GUIDES.get(this));
    this.#breadth = sufficientBreadth(context);
    const search = searchFor(context, all, this.#spare, this.#breadth);
    if (this.pool.policy === "libsolv") this.#requested = requestedPackages(context, search.run.request);
    monitor.finish();
    this.#last = search;
    if (search.failures.length > 0) this.#spare = undefined;
    monitor.log("result")?.(`${search.failures.length} problems`);
    return search.failures.map((failure, at) => new Problem(search, at + 1, failure));
  }

  /** What the answer changes, not yet ordered. With problems, it is what is left after setting their causes aside. */
  transaction(): Transaction {
    const { engine, context, request } = this.#answer().run;
    const { store } = context;
    const install = [...engine.trail.subarray(0, engine.trailLength)].filter(
      (p) => p > SYSTEM_SOLVABLE && !store.isInstalled(p),
    );
    const erase = context.installed.filter((p) => engine.values[p] < 0);
    context.monitor.log("transaction")?.(`${install.length} packages come, ${erase.length} go`);
    const multiversion = install.filter((p) => request.multiversion.has(p));
    return new Transaction(this.pool, {
      install: this.#solvables(install),
      erase: this.#solvables(erase),
      multiversion: this.#solvables(multiversion),
    });
  }

  /** Every package that was chosen or excluded, in that order. */
  decisions(): Decision[] {
    return allDecisions(this.#broadAnswer());
  }

  /** Undefined if the package had nothing to do with the solve. */
  describeDecision(solvable: Solvable): Decision | undefined {
    return decisionOf(this.#broadAnswer(), idIn(this.pool, solvable));
  }

  /** The decision for a package and all those that it rests on, oldest first. */
  decisionsLeadingTo(solvable: Solvable): Decision[] {
    return decisionsLeadingTo(this.#broadAnswer(), idIn(this.pool, solvable));
  }

  /** The choices that could have gone another way, oldest first. */
  alternatives(): Alternative[] {
    const { run, branches } = this.#broadAnswer();
    return branches.list.map((branch) => new Alternative(run, branch));
  }

  /** The packages that those of the answer recommend, or that supplement them. */
  recommended(options: WeakListOptions = {}): Solvable[] {
    return this.#solvables(weakList(this.#broadAnswer(), "recommended", options.excludeSelected ?? false));
  }

  /** The packages that those of the answer suggest, or that enhance them. */
  suggested(options: WeakListOptions = {}): Solvable[] {
    return this.#solvables(weakList(this.#broadAnswer(), "suggested", options.excludeSelected ?? false));
  }

  /** The installed packages that nothing in the repositories could replace. */
  orphaned(): Solvable[] {
    return this.#solvables(this.#answer().run.installedRules.orphans);
  }

  /** The installed packages that no user-installed or requested one leads to; `topmost` leaves out those that the others pull in. */
  unneeded(options: { readonly topmost?: boolean } = {}): Solvable[] {
    return this.#solvables(unneededList(this.#answer().run, options.topmost ?? false));
  }

  /** The packages that `cleanDeps` jobs remove because nothing needs them any more. */
  cleanDeps(): Solvable[] {
    return this.#solvables(cleanDepsList(this.#answer().run));
  }

  /** The packages of the answer that the user asked for, to pass as `userInstalled` jobs next time. */
  userInstalled(): Solvable[] {
    return this.#solvables(userInstalledList(this.#answer().run));
  }

  /** All rules, disabled ones too. Under the libsolv policy, package rules of earlier solves are listed as well. */
  rules(): Rule[] {
    const { context, request } = this.#answer().run;
    const { run } =
      this.#askedBefore.size > 0
        ? searchFor(context, request.jobs, new Workspace(), "suggests", this.#askedBefore)
        : this.#broadAnswer();
    return Array.from({ length: run.clauses.count - 1 }, (_, index) => ruleOf(run, index + 1));
  }

  #answer(): Search {
    if (this.#last === undefined) throw new SolvkitError("NOT_SOLVED", "There is no answer yet; call solve() first");
    this.#last.run.context.checkPoolUnchanged();
    return this.#last;
  }

  /** The same answer with rules for all that libsolv would reach. Plans do not need those, so they are made on demand. */
  #broadAnswer(): Search {
    const last = this.#answer();
    const { context, request } = last.run;
    const breadth = this.#breadth;
    if (breadth === "suggests") this.#spare = undefined;
    this.#broad ??= breadth === "suggests" ? last : searchFor(context, request.jobs, new Workspace(), "suggests");
    return this.#broad;
  }

  #solvables(ids: readonly number[]): Solvable[] {
    return ids.map((p) => this.pool.solvable(p));
  }
}
