import { REL_OR } from "@solvkit/core/internal";
import { alternativesOf, type Course } from "@solvkit/solver/internal";
import type { Aims } from "./aims.js";
import type { Packages } from "./packages.js";
import type { Walk } from "./walk.js";

/** Deals with the installed packages that a request breaks, as apt does. A step gives false once decisions were undone. */
export class Mender {
  private readonly packages: Packages;
  private readonly aims: Aims;
  private readonly course: Course;
  private readonly walk: Walk;

  constructor(packages: Packages, aims: Aims, course: Course, walk: Walk) {
    this.packages = packages;
    this.aims = aims;
    this.course = course;
    this.walk = walk;
  }

  /** The dependencies of an installed package that were met before, and are not now. */
  lostDeps(old: number): number[] {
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
  mend(): boolean {
    const { course } = this;
    const settled = new Set<number>();
    for (let before = -1; before < settled.size; ) {
      before = settled.size;
      // Those that have to move or can do so come first, since what they bring may save the others.
      const turns = new Map(
        this.packages.store
          .installedIds()
          .map((old) => [old, course.isExcluded(old) ? 0 : (this.aims.candidateOf(old) ?? old) !== old ? 1 : 2]),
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
      const isChoice = aims.fixByInstall && packages.store.rels.is(dep, REL_OR);
      const mustStay = !aims.isFree(old) || course.isChosen(old) || packages.installed(provider) !== undefined;
      const taken = mustStay ? provider : isChoice ? this.namedProvider(old, dep, true) : undefined;
      if (taken === undefined) return giveUp();
      if (!walk.bring(taken, "resolve", false)) return false;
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

  /**
   * A version that meets a dependency already, or else one that it names and that may come. With `endsAtRemoval`, the search
   * ends at an alternative that the request removes. A build for another architecture is only a provider of its name.
   */
  private namedProvider(p: number, dep: number, endsAtRemoval = false): number | undefined {
    const { packages, walk, aims } = this;
    const { store } = packages;
    const present = packages.providers(p, dep).find((q) => walk.isThere(q));
    for (const alternative of present === undefined ? alternativesOf(store, dep) : []) {
      const named = packages
        .providers(p, alternative)
        .filter((q) => store.solvables.name[q] === store.rels.nameOf(alternative))
        .filter(
          (q) =>
            packages.archId(q) === packages.archId(p) || packages.installed(q) !== undefined || packages.isNative(q),
        );
      const open = named.find((q) => walk.isPossible(q));
      if (open !== undefined || (endsAtRemoval && named.some((q) => aims.isNamed(q)))) return open;
    }
    return present;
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
}
