import type { Job, JobAction, JobOptions, Pool, Selection } from "@solvkit/core";
import type { SolverFlags } from "@solvkit/solver";
import type { Planner, Request, Scope, System, Translation } from "../manager.js";

/** One install job for each name that is marked Essential. */
function essentialJobs(pool: Pool): Job[] {
  const names = new Set<string>();
  for (const { solvable } of pool.search({ key: "solvable:essential" })) {
    if (solvable?.isInstallable && !solvable.isInstalled) names.add(solvable.name);
  }
  return [...names].sort().map((name) => pool.job("install", { name: pool.dep(name) }));
}

/** Turns one request into jobs as bare libsolv would. A manager overrides the verbs that its tool treats otherwise. */
export class Translator {
  protected readonly system: System;
  protected readonly pool: Pool;
  protected readonly planner: Planner;
  protected readonly request: Request;
  protected readonly options: JobOptions;
  protected readonly unknown: string[] = [];
  protected readonly notes: Set<string> = new Set();

  constructor(system: System, planner: Planner, request: Request) {
    this.system = system;
    this.pool = system.pool;
    this.planner = planner;
    this.request = request;
    this.options = { forceBest: request.best, cleanDeps: request.cleanDeps };
  }

  /** The jobs keep the order in which the SPECs were given. */
  translate(): Translation {
    const { request } = this;
    const essential = request.essential ? essentialJobs(this.pool) : [];
    if (request.essential && essential.length === 0) this.notes.add("no package is marked Essential");
    const wanted = [...request.install.flatMap((spec) => this.install(spec)), ...essential];
    const actions = [
      ...wanted,
      ...request.remove.flatMap((spec) => this.remove(spec)),
      ...this.maintain("update", request.update),
      ...this.distUpgrade(request.distUpgrade),
      ...this.maintain("verify", request.verify),
    ];
    const constraints = [
      ...this.constrain("lock", request.hold),
      ...this.constrain("favor", request.prefer),
      ...this.constrain("multiversion", request.multiversion),
    ];
    const jobs = [...constraints, ...actions, ...this.guards(actions)];
    return { jobs, flags: this.flags(), wanted, unknown: this.unknown, notes: [...this.notes] };
  }

  protected flags(): Partial<SolverFlags> {
    return { ignoreRecommended: this.request.recommends === false, allowUninstall: this.request.allowErasing };
  }

  /** The jobs that the tool implies besides `actions`. */
  protected guards(_actions: readonly Job[]): Job[] {
    return [];
  }

  protected install(spec: string): Job[] {
    return this.select(spec).jobs("install", this.options);
  }

  protected remove(spec: string): Job[] {
    return this.select(spec).jobs("erase", { cleanDeps: this.request.cleanDeps });
  }

  protected distUpgrade(scope: Scope): Job[] {
    return this.maintain("distUpgrade", scope);
  }

  /** Update, dist-upgrade and verify, which are about installed packages. */
  protected maintain(action: JobAction, scope: Scope): Job[] {
    if (scope === "all") return [this.pool.job(action, "all", this.options)];
    return scope.flatMap((spec) => {
      const jobs = this.select(spec).jobs(action, this.options);
      if (action === "distUpgrade") return jobs;
      const active = jobs.filter((job) => !job.with({ action: "update" }).isEmptyUpdate);
      if (jobs.length > 0 && active.length === 0) this.notes.add(`${spec} is not installed, so it is left out`);
      return active;
    });
  }

  protected constrain(action: JobAction, specs: readonly string[]): Job[] {
    return specs.flatMap((spec) => {
      const selection = this.planner.select(spec);
      if (selection.isEmpty) this.notes.add(`"${spec}" matches no package, so it has no effect`);
      return selection.jobs(action);
    });
  }

  /** What a SPEC names. One that names nothing fails the request. */
  protected select(spec: string): Selection {
    const selection = this.planner.select(spec);
    if (selection.isEmpty) this.unknown.push(spec);
    return selection;
  }
}
