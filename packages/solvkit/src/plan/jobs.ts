import type { Job, JobAction, JobOptions, Selection, Solvable } from "@solvkit/core";
import type { Session } from "../catalog/session.js";
import { isCompsGroup, memberJobs } from "../specs/groups.js";
import { selectSpec } from "../specs/select.js";
import { essentialJobs, nativeGuards, withoutTagged } from "./native.js";
import type { ResolveRequest } from "./request.js";

/** A request in the solver's terms. */
export interface RequestJobs {
  readonly jobs: readonly Job[];
  /** The install jobs that the user named. */
  readonly wanted: readonly Job[];
  /** The SPECs that match nothing. */
  readonly unknown: readonly string[];
  readonly notes: readonly string[];
}

class JobMaker {
  readonly unknown: string[] = [];
  readonly notes = new Set<string>();
  private readonly session: Session;
  private readonly isNative: boolean;
  private readonly options: JobOptions;

  constructor(session: Session, request: ResolveRequest) {
    this.session = session;
    this.isNative = session.pool.policy === "native";
    this.options = { forceBest: request.best, cleanDeps: request.cleanDeps };
  }

  install(spec: string): Job[] {
    const selection = this.select(spec);
    if (!this.isNative) return selection.jobs("install", this.options);
    const groups = spec.startsWith("@") || spec.includes(":") ? selection.solvables().filter(isCompsGroup) : [];
    if (groups.length > 0) return this.members(groups);
    const { dist } = this.session.pool;
    // apt and pacman bring a package up to date when asked to install it again; apk and libsolv do not.
    const orUpdate = dist === "deb" || dist === "arch";
    return withoutTagged(this.session, spec, selection).jobs("install", { ...this.options, orUpdate });
  }

  remove(spec: string): Job[] {
    const { pool } = this.session;
    const selection = this.select(spec);
    const options = { cleanDeps: this.options.cleanDeps };
    if (!this.isNative) return selection.jobs("erase", options);
    const matches = selection.solvables();
    const members = matches.some(isCompsGroup) ? this.members(matches).flatMap((job) => job.solvables()) : matches;
    const installed = members.filter(({ isInstalled }) => isInstalled);
    if (matches.length > 0 && installed.length === 0) this.notes.add(`${spec} is not installed, so it is not removed`);
    return installed.flatMap((solvable) => this.erase(solvable, pool.job("erase", { solvable }, options)));
  }

  /** Update, dist-upgrade and verify, which are about installed packages. */
  maintain(action: JobAction, specs: readonly string[] | "all" = []): Job[] {
    if (specs === "all") return [this.session.pool.job(action, "all", this.options)];
    return specs.flatMap((spec) => {
      const jobs = this.select(spec).jobs(action, this.options);
      const isIdle = jobs.length > 0 && jobs.every((job) => job.with({ action: "update" }).isEmptyUpdate);
      if (isIdle && action !== "distUpgrade") this.notes.add(`${spec} is not installed, so it is left out`);
      return jobs;
    });
  }

  constrain(action: JobAction, specs: readonly string[] = []): Job[] {
    return specs.flatMap((spec) => {
      const selection = selectSpec(this.session, spec);
      if (selection.isEmpty) this.notes.add(`"${spec}" matches no package, so it has no effect`);
      return selection.jobs(action);
    });
  }

  /** Removing one version must not bring in another in its place. */
  private erase(solvable: Solvable, job: Job): Job[] {
    const { pool } = this.session;
    const namesakes = pool.selection({ name: pool.dep(solvable.name) });
    const isAlone = namesakes.solvables().every((other) => other === solvable || !other.isInstalled);
    return isAlone ? namesakes.jobs("erase", { cleanDeps: job.cleanDeps }) : [job];
  }

  private members(groups: readonly Solvable[]): Job[] {
    return memberJobs(groups, this.options, (member, group) => {
      this.notes.add(`${member}, a member of ${group.name}, is in no repository`);
    });
  }

  private select(spec: string): Selection {
    const selection = selectSpec(this.session, spec);
    if (selection.isEmpty) this.unknown.push(spec);
    return selection;
  }
}

/** Whether a distribution upgrade is an update of everything, as it is for apt, pacman and apk. */
export function upgradesByUpdate({ pool }: Session): boolean {
  return pool.policy === "native" && pool.dist !== "rpm";
}

/** Turns a request into jobs, keeping the order in which the SPECs were given. */
export function jobsFor(session: Session, request: ResolveRequest, mayErase: boolean): RequestJobs {
  const { pool, assumed } = session;
  const maker = new JobMaker(session, request);
  const wanted = (request.install ?? []).flatMap((spec) => maker.install(spec));
  const essential = request.essential ? essentialJobs(pool) : [];
  if (request.essential && essential.length === 0) maker.notes.add("no package is marked Essential");
  const actions = [
    ...wanted,
    ...essential,
    ...(request.remove ?? []).flatMap((spec) => maker.remove(spec)),
    ...maker.maintain("update", request.update),
    ...maker.maintain(upgradesByUpdate(session) ? "update" : "distUpgrade", request.distUpgrade),
    ...maker.maintain("verify", request.verify),
  ];
  const constraints = [
    ...assumed.map((solvable) => pool.job("lock", { solvable })),
    ...maker.constrain("lock", request.hold),
    ...maker.constrain("favor", request.prefer),
    ...maker.constrain("multiversion", request.multiversion),
  ];
  const guards = pool.policy === "native" ? nativeGuards(session, request, actions, mayErase) : [];
  return {
    jobs: [...constraints, ...actions, ...guards],
    wanted: [...wanted, ...essential],
    unknown: maker.unknown,
    notes: [...maker.notes],
  };
}
