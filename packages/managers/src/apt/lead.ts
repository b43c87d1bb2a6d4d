import type { Job } from "@solvkit/core";
import type { Course } from "@solvkit/solver/internal";
import type { Aims } from "./aims.js";
import { Forecast } from "./forecast.js";
import { Mender } from "./mender.js";
import type { Packages } from "./packages.js";
import { Walk } from "./walk.js";

/**
 * The order in which apt settles things: the named packages with what they need, then the upgrades, then the installed
 * packages that this breaks, and at last the others, which stay. Each step gives false once decisions were undone.
 */
export class Lead {
  private readonly packages: Packages;
  private readonly aims: Aims;
  private readonly course: Course;
  private readonly walk: Walk;
  private readonly mender: Mender;
  private readonly installed: readonly number[];
  private leftovers: readonly number[] = [];

  constructor(packages: Packages, aims: Aims, course: Course) {
    this.packages = packages;
    this.aims = aims;
    this.course = course;
    this.walk = new Walk(packages, course, aims);
    this.mender = new Mender(packages, aims, course, this.walk);
    this.installed = packages.store.installedIds();
  }

  run(): boolean {
    return (
      this.avoidLastResorts() &&
      this.meetRequests() &&
      this.upgrade() &&
      this.mender.mend() &&
      this.keepOthers() &&
      this.catchUp() &&
      this.keepLeftovers()
    );
  }

  private avoidLastResorts(): boolean {
    const { course, packages } = this;
    const resorts = [...course.reached()].filter((p) => this.aims.isLastResort(p));
    // The oldest are ruled out first, so that the newest that will do is left.
    resorts.sort((a, b) => packages.keyOf(a) - packages.keyOf(b) || packages.compare(a, b));
    return resorts.every((p) => course.decide(-p, "resolve"));
  }

  /** All named packages are taken before any dependency, so that a name settles the alternatives of the others. */
  private meetRequests(): boolean {
    const { course, walk, aims } = this;
    const pick = (job: Job, candidates: readonly number[]): number | undefined => {
      if (candidates.length === 1) return candidates[0];
      const open = candidates.filter((p) => walk.isPossible(p));
      const ranked = "dep" in job.target ? course.rank(job.target.dep.id, open) : open;
      return candidates.find((p) => walk.isThere(p)) ?? ranked[0];
    };
    const requests = course.requests();
    const named: number[] = [];
    for (const { job, candidates } of requests) {
      const p = aims.choices.has(job) ? undefined : pick(job, candidates);
      if (p !== undefined && !walk.take(p, "resolveJob")) return false;
      if (p !== undefined) named.push(p);
    }
    if (![...(aims.ousted ?? [])].every((p) => course.decide(-p, "resolve"))) return false;
    if (!named.every((p) => walk.bring(p, "resolveJob"))) return false;
    return requests.every(({ job, candidates }) => {
      const p = aims.choices.has(job) ? pick(job, candidates) : undefined;
      return p === undefined || walk.bring(p, "resolveJob");
    });
  }

  /** An upgrade is held back by an installed package that it would break only if that one weighs more. */
  private upgrade(): boolean {
    const { packages, course, walk, aims } = this;
    if (aims.upgrades.size === 0) return true;
    const upgrades = [...aims.upgrades.values()].filter((p) => !aims.isBarred(p));
    const forecast = new Forecast(packages, course, aims, upgrades);
    const wanting = (): number[] =>
      upgrades.flatMap((p) => (forecast.isWanting(p) ? (packages.installed(p) ?? []) : []));
    const staying = aims.isCautious ? [...forecast.unwelcome(), ...wanting()] : forecast.deadlocked();
    if (!staying.every((old) => course.decide(old, "keepInstalled"))) return false;
    for (const p of forecast.heading) {
      if (course.isExcluded(p)) continue;
      const old = packages.installed(p);
      const opponents = forecast.opponentsOf(p);
      if (old === undefined) {
        const losers = opponents.filter(
          (q) => !forecast.leansOn(q, p) && !(aims.isCautious && packages.installed(q) !== undefined),
        );
        if (!losers.every((q) => course.decide(-q, "resolve"))) return false;
      } else if (
        old !== p ||
        (this.mender.lostDeps(p).length === 0 && (opponents.length > 0 || this.standsInTheWay(p)))
      ) {
        if (!walk.take(p, "updateInstalled")) return false;
      }
    }
    if (aims.isCautious) this.leftovers = forecast.heading.filter((p) => packages.installed(p) === undefined);
    return upgrades.every((p) => !walk.taken.has(p) || walk.bring(p, "updateInstalled"));
  }

  /** What came for an upgrade that was then kept back still stays, if the system has any use for it. */
  private keepLeftovers(): boolean {
    const { walk } = this;
    const open = this.leftovers.filter((p) => !walk.taken.has(p) && walk.isPossible(p));
    const present = [...this.installed.filter((old) => walk.isThere(old)), ...walk.taken];
    const useful = open.length > 0 ? this.aims.neededBy([...present, ...open], present) : new Set();
    return open.every((p) => !useful.has(p) || walk.bring(p, "weakDep", false));
  }

  /** Whether an installed package needs a version that an upgrade would take away. */
  private standsInTheWay(old: number): boolean {
    const { packages, aims } = this;
    const lasts =
      (providers: readonly number[]) =>
      (p: number): boolean =>
        packages.store.isInstalled(p) && providers.includes(aims.upgrades.get(p) ?? p);
    return packages.hardDeps(old).some((dep) => {
      const providers = packages.providers(old, dep);
      return providers.some((p) => packages.store.isInstalled(p)) && !providers.some(lasts(providers));
    });
  }

  private keepOthers(): boolean {
    return this.installed.every((old) => this.course.decide(old, "keepInstalled"));
  }

  /** What the solver has deduced without the walk gets its dependencies in apt's order too. */
  private catchUp(): boolean {
    const { course, walk, packages } = this;
    const isMissed = (p: number): boolean => course.isChosen(p) && !packages.store.isInstalled(p) && !walk.taken.has(p);
    return [...course.reached()].every((p) => !isMissed(p) || walk.bring(p, "resolve", false));
  }
}
