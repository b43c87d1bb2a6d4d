import type { Job } from "@solvkit/core";
import { REL_OR } from "@solvkit/core/internal";
import { alternativesOf, type Course } from "@solvkit/solver/internal";
import { Forecast } from "./forecast.js";
import type { Packages } from "./packages.js";
import { type Habits, Walk } from "./walk.js";

/** What one solve is to do besides its jobs. */
export interface Aims extends Habits {
  /** By installed package: the version to upgrade it to, where that can be done. */
  readonly upgrades: ReadonlyMap<number, number>;
  /** The jobs that are met one after another, like the dependencies of a package. */
  readonly choices: ReadonlySet<Job>;
  /** Whether an installed package has to have its dependencies met even if they are not met now. */
  isToBeMended(installed: number): boolean;
  /** Whether a version is to be taken only if nothing else will do. */
  isLastResort(p: number): boolean;
  candidateOf(installed: number): number | undefined;
  /** The versions among `present` that an autoremove would keep for the sake of `roots`. */
  neededBy(present: readonly number[], roots: readonly number[]): ReadonlySet<number>;
  isNamed(p: number): boolean;
  isBarred(p: number): boolean;
  /** Whether an installed package may be erased. */
  isFree(installed: number): boolean;
  /** Whether the upgrades are those of `apt upgrade`, which settles no quarrel. */
  readonly isCautious: boolean;
  readonly fixByInstall: boolean;
}

/**
 * The order in which apt settles things: the named packages with what they need, then the upgrades, then the installed
 * packages that this breaks, and at last the others, which stay. Each step gives false once decisions were undone.
 */
export class Lead {
  private readonly packages: Packages;
  private readonly aims: Aims;
  private readonly course: Course;
  private readonly walk: Walk;
  private readonly installed: readonly number[];
  private leftovers: readonly number[] = [];

  constructor(packages: Packages, aims: Aims, course: Course) {
    this.packages = packages;
    this.aims = aims;
    this.course = course;
    this.walk = new Walk(packages, course, aims);
    this.installed = packages.store.installedIds();
  }

  run(): boolean {
    return (
      this.avoidLastResorts() &&
      this.meetRequests() &&
      this.upgrade() &&
      this.mend() &&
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
    const forecast = new Forecast(packages, course, aims, upgrades, aims.isBarred);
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
      } else if (old !== p || (this.lostDeps(p).length === 0 && (opponents.length > 0 || this.standsInTheWay(p)))) {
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

  /** The dependencies of an installed package that were met before, and are not now. */
  private lostDeps(old: number): number[] {
    const { packages, walk } = this;
    const mustHold = this.aims.isToBeMended(old);
    return packages.hardDeps(old).filter((dep) => {
      const providers = packages.providers(old, dep);
      return (
        !providers.some((p) => walk.isThere(p)) && (mustHold || providers.some((p) => packages.store.isInstalled(p)))
      );
    });
  }

  /** Whether an upgrade has taken away something that an installed package names, if only as one of its alternatives. */
  private isOutgrown(old: number): boolean {
    const { packages, walk } = this;
    const { store } = packages;
    const isUpgraded = (p: number): boolean =>
      store.isInstalled(p) && packages.versions(p).some((q) => walk.taken.has(q));
    const isLost = (alternative: number): boolean => {
      const providers = packages.providers(old, alternative);
      return !providers.some((p) => walk.isThere(p)) && providers.some(isUpgraded);
    };
    const deps = [
      ...packages.hardDeps(old),
      ...this.aims.weakLists.flatMap((list) => store.solvables.depList(old, list)),
    ];
    return deps.some((dep) => alternativesOf(store, dep).some(isLost));
  }

  /** Settles the installed packages that cannot stay as things are, and then those that this breaks in turn. */
  private mend(): boolean {
    const { course } = this;
    const settled = new Set<number>();
    for (let before = -1; before < settled.size; ) {
      before = settled.size;
      // Those that have to move or can do so come first, since what they bring may save the others.
      const turns = new Map(
        this.installed.map((old) => [
          old,
          course.isExcluded(old) ? 0 : (this.aims.candidateOf(old) ?? old) !== old ? 1 : 2,
        ]),
      );
      const inOrder = [...turns].sort(([, a], [, b]) => a - b).map(([old]) => old);
      for (const old of inOrder) {
        if (settled.has(old) || !(course.isExcluded(old) || this.lostDeps(old).length > 0 || this.isOutgrown(old)))
          continue;
        settled.add(old);
        if (!this.mendOne(old)) return false;
      }
    }
    return true;
  }

  /** A broken package is upgraded, or gets another of its alternatives, or goes. */
  private mendOne(old: number): boolean {
    const { packages, course, walk, aims } = this;
    if (aims.isToBeMended(old) && !course.isExcluded(old)) return walk.bring(old, "keepInstalled");
    const successor = walk.successorOf(old);
    const isDrawnAlong = successor !== undefined && (walk.taken.has(successor) || this.isOutgrown(old));
    if (successor !== undefined && (isDrawnAlong || !aims.isFree(old) || this.needsOnlyNames(successor)))
      return walk.bring(successor, "updateInstalled", isDrawnAlong);
    if (aims.isFree(old) && !aims.isNamed(old) && this.lostDeps(old).length > 0 && !this.tryInVain(old)) return false;
    const giveUp = (): boolean =>
      course.decide(-old, "resolve") && (successor === undefined || course.decide(-successor, "resolve"));
    if (course.isExcluded(old)) return giveUp();
    for (const dep of this.lostDeps(old)) {
      const provider = walk.providerFor(old, dep);
      if (provider === undefined) continue;
      const isWritten = aims.fixByInstall && packages.store.rels.is(dep, REL_OR);
      const isTaken =
        !aims.isFree(old) || course.isChosen(old) || isWritten || packages.installed(provider) !== undefined;
      if (!isTaken) return giveUp();
      if (!walk.bring(provider, "resolve", false)) return false;
    }
    return true;
  }

  /** To mend a package, apt installs what its upgrade names, but looks for no provider. */
  private needsOnlyNames(start: number): boolean {
    const open = new Set([start]);
    for (const p of open) {
      for (const dep of this.packages.hardDeps(p)) {
        const provider = this.namedProvider(p, dep);
        if (provider === undefined) return false;
        if (!this.walk.isThere(provider) && this.packages.installed(provider) !== undefined) open.add(provider);
      }
    }
    return true;
  }

  /** A version that meets a dependency already, or else one that it names and that may come. */
  private namedProvider(p: number, dep: number): number | undefined {
    const { packages, walk } = this;
    const { rels, solvables } = packages.store;
    const names = alternativesOf(packages.store, dep).map((alternative) => rels.nameOf(alternative));
    const providers = packages.providers(p, dep);
    return (
      providers.find((q) => walk.isThere(q)) ??
      providers.find((q) => walk.isPossible(q) && names.includes(solvables.name[q]))
    );
  }

  /** apt tries the upgrade before it gives a package up, and keeps the other upgrades that it has made on the way. */
  private tryInVain(old: number): boolean {
    const { packages, walk } = this;
    const p = this.aims.candidateOf(old) ?? old;
    for (const dep of p === old ? [] : packages.hardDeps(p)) {
      const provider = this.namedProvider(p, dep);
      if (provider === undefined) break;
      if (
        !walk.isThere(provider) &&
        packages.installed(provider) !== undefined &&
        !walk.bring(provider, "resolve", false)
      )
        return false;
    }
    return true;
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
