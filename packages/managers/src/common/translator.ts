import type { Job, JobAction, JobOptions, Pool, Selection } from "@solvkit/core";
import { groupBy } from "@solvkit/core/internal";
import type { SolverFlags } from "@solvkit/solver";
import type { Outcome, Planner, Reason, Request, Scope, Solve, System, Translation } from "../manager.js";
import { refusal } from "./outcome.js";

/** The names that are marked Essential, in order. */
export function essentialNames(pool: Pool): string[] {
  const names = new Set<string>();
  for (const { solvable } of pool.search({ key: "solvable:essential" })) {
    if (solvable?.isInstallable && !solvable.isInstalled) names.add(solvable.name);
  }
  return [...names].sort();
}

/** Whether a request has no verb that could install something. */
export function onlyRemoves(request: Request): boolean {
  const { install, update, distUpgrade, verify, reinstall, downgrade, buildDep, essential } = request;
  const verbs = [install, update, distUpgrade, verify, reinstall, downgrade, buildDep];
  return !essential && verbs.every(({ length }) => length === 0);
}

/** Turns one request into jobs as bare libsolv would. A manager overrides the verbs that its tool treats otherwise. */
export class Translator {
  protected readonly system: System;
  protected readonly pool: Pool;
  protected readonly planner: Planner;
  protected readonly request: Request;
  protected readonly options: JobOptions;
  protected readonly unknown: string[] = [];
  /** What the tool refuses outright. With any, nothing is solved. */
  protected readonly refusals: Reason[] = [];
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
    const names = request.essential ? essentialNames(this.pool) : [];
    const essential = names.map((name) => this.pool.job("install", { name: this.pool.dep(name) }));
    if (request.essential && essential.length === 0) this.notes.add("no package is marked Essential");
    const wanted = [...request.install.flatMap((spec) => this.install(spec)), ...essential];
    const actions = [
      ...wanted,
      ...request.buildDep.flatMap((spec) => this.buildDep(spec)),
      ...request.reinstall.flatMap((spec) => this.reinstall(spec)),
      ...request.downgrade.flatMap((spec) => this.downgrade(spec)),
      ...request.remove.flatMap((spec) => this.remove(spec)),
      ...this.maintain("update", request.update),
      ...this.distUpgrade(request.distUpgrade),
      ...this.maintain("verify", request.verify),
    ];
    const beside = this.planner.multiversion?.() ?? [];
    const constraints = [
      ...(beside.length > 0 ? [this.pool.job("multiversion", { oneOf: beside })] : []),
      ...this.constrain("lock", request.hold),
      ...this.constrain("favor", request.prefer),
      ...this.constrain("multiversion", request.multiversion),
    ];
    const jobs = [...constraints, ...actions, ...this.guards(actions)];
    const conclude = (solve: Solve): Outcome =>
      this.refusals.length > 0 ? { ok: false, problems: this.refusals } : this.conclude(jobs, solve);
    return { flags: this.flags(), wanted, unknown: this.unknown, notes: [...this.notes], conclude };
  }

  /** Finds the answer. `autoremove` then takes out what nothing wanted leads to. */
  protected conclude(jobs: readonly Job[], solve: Solve): Outcome {
    const outcome = solve(jobs);
    const oneOf = outcome.ok && this.request.autoremove ? outcome.solver.unneeded() : [];
    const erasures = oneOf.map((solvable) => this.pool.job("erase", { solvable }, { weak: true }));
    return erasures.length > 0 ? solve([...jobs, ...erasures]) : outcome;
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

  /** Only a manager that takes `buildDep` is asked for it. */
  protected buildDep(_spec: string): Job[] {
    return [];
  }

  protected remove(spec: string): Job[] {
    return this.select(spec).jobs("erase", { cleanDeps: this.request.cleanDeps });
  }

  protected reinstall(spec: string): Job[] {
    return this.replaceInstalled(spec, "reinstall", (order) => order === 0);
  }

  protected downgrade(spec: string): Job[] {
    return this.replaceInstalled(spec, "downgrade", (order) => order < 0);
  }

  /** Replaces each installed package of a SPEC's names with the best match whose order against it passes the test. */
  private replaceInstalled(spec: string, verb: string, fits: (order: number) => boolean): Job[] {
    const { pool } = this;
    const matches = this.select(spec).solvables();
    const byName = groupBy(matches, ({ name }) => name);
    const installed = pool.installed?.solvables().filter(({ name }) => byName.has(name)) ?? [];
    const targets = installed.flatMap((old) => {
      const offered = byName.get(old.name)?.filter((other) => !other.isInstalled && other.arch === old.arch) ?? [];
      return pool.bestSolvables(offered.filter((other) => fits(other.compareVersion(old))));
    });
    if (matches.length > 0 && targets.length === 0) {
      const cause = installed.length === 0 ? "it is not installed" : "no repository has a version for that";
      this.refusals.push(refusal(`Cannot ${verb} ${spec}, because ${cause}.`));
    }
    return targets.map((solvable) => pool.job("install", { solvable }, { notByUser: true }));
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
