import { groupBy, SYSTEM_SOLVABLE } from "@solvkit/core/internal";
import type { DecisionReason } from "@solvkit/solver";
import type { Course } from "@solvkit/solver/internal";
import type { Packages } from "./packages.js";

/** What comes along with a package besides its dependencies. */
export interface Habits {
  readonly weakLists: readonly number[];
  /** The installed packages that are upgraded because this version of their source comes. */
  followersOf(p: number): readonly number[];
  isBarred(p: number): boolean;
  /** Collects the choices that a later one has pushed out, for the next walk to avoid. */
  readonly ousted?: Set<number> | undefined;
}

/** A package whose dependencies are being gone through. */
interface Frame {
  readonly p: number;
  /** The installed packages that have to move for it, or go along with it. */
  readonly movers: number[];
  readonly deps: readonly number[];
  readonly firstWeak: number;
  next: number;
}

/**
 * Brings in what a package needs as apt does: depth first, each dependency in the order written, and by the first
 * provider that still fits. Every method that returns a boolean gives false once earlier decisions were undone.
 */
export class Walk {
  /** The new versions that the walk has come to. One that the solver has deduced further ahead does not count yet. */
  readonly taken: Set<number> = new Set();
  private objections: Map<number, { q: number; old: number }[]> | undefined;
  private readonly descended = new Set<number>();
  private readonly packages: Packages;
  private readonly course: Course;
  private readonly habits: Habits;

  constructor(packages: Packages, course: Course, habits: Habits) {
    this.packages = packages;
    this.course = course;
    this.habits = habits;
  }

  /** Whether a version is on the system, as far as the walk has come. */
  isThere(p: number): boolean {
    return this.packages.store.isInstalled(p) ? !this.course.isExcluded(p) : this.taken.has(p) || p === SYSTEM_SOLVABLE;
  }

  /** Whether a version may still come. Installing the same version again is never a way out. */
  isPossible(p: number): boolean {
    const { packages, course } = this;
    if (course.isExcluded(p) || packages.store.isInstalled(p)) return false;
    return course.isChosen(p) || !packages.isCopy(p);
  }

  /** The version that can take an installed one's place. */
  successorOf(old: number): number | undefined {
    const open = this.packages.versions(old).filter((p) => this.isPossible(p));
    return this.course.rank(this.packages.store.solvables.name[old], open)[0];
  }

  /** Chooses a version, without its dependencies. */
  take(p: number, reason: DecisionReason): boolean {
    if (!this.packages.store.isInstalled(p)) this.taken.add(p);
    return this.course.decide(p, reason);
  }

  /** Chooses a version, and all that it brings along. */
  bring(root: number, reason: DecisionReason, withWeak = true): boolean {
    if (!this.take(root, reason)) return false;
    const stack = this.descended.has(root) ? [] : [this.enter(root, withWeak)];
    for (let frame = stack.at(-1); frame !== undefined; frame = stack.at(-1)) {
      if (frame.movers.length === 0 && frame.next === frame.deps.length) {
        stack.pop();
        continue;
      }
      const isWeak = frame.next >= frame.firstWeak;
      const mover = frame.movers.pop();
      const p = mover === undefined ? this.providerFor(frame.p, frame.deps[frame.next++]) : this.successorOf(mover);
      if (p === undefined && isWeak && mover === undefined && this.ousts(frame.p, frame.deps[frame.next - 1]))
        return this.course.undo();
      if (p === undefined || this.descended.has(p) || (isWeak && mover === undefined && this.isUnwelcome(p))) continue;
      if (!this.take(p, isWeak ? "weakDep" : "resolve")) return false;
      stack.push(this.enter(p, withWeak));
    }
    return true;
  }

  /** What to bring in for a dependency; undefined if it is met, or cannot be. */
  providerFor(user: number, dep: number): number | undefined {
    const providers = this.packages.providers(user, dep);
    if (providers.some((p) => this.isThere(p))) return undefined;
    const open = providers.filter((p) => this.isPossible(p));
    // apt never turns from the machine's own build of a package to a foreign one, so those are the last resort.
    const own = open.filter((p) => !this.standsIn(p, user));
    return this.course.rank(dep, own.length > 0 ? own : open)[0];
  }

  /** The installed packages that cannot stay beside a version because of what it says. */
  victimsOf(p: number): number[] {
    const { store } = this.packages;
    if (store.installed < 0) return [];
    return this.packages.conflictsOf(p).filter((q) => store.isInstalled(q));
  }

  /** Whether an installed package that has no way to move says that it cannot stand beside a version. */
  private isUnwelcome(p: number): boolean {
    const { store } = this.packages;
    this.objections ??= groupBy(
      store.installedIds().flatMap((old) => this.packages.conflictsOf(old).map((q) => ({ q, old }))),
      ({ q }) => q,
    );
    return (this.objections.get(p) ?? []).some(({ old }) => this.isThere(old) && this.successorOf(old) === undefined);
  }

  private standsIn(p: number, user: number): boolean {
    const { packages } = this;
    if (packages.isNative(p) || packages.archId(p) === packages.archId(user) || packages.installed(p) !== undefined)
      return false;
    return packages.named(packages.store.solvables.name[p]).some((q) => packages.isNative(q));
  }

  /** A recommended package pushes out an earlier choice that it conflicts with. Returns whether there is a new one. */
  private ousts(user: number, dep: number): boolean {
    const { packages, course } = this;
    const { store } = packages;
    const { ousted, isBarred } = this.habits;
    const providers = packages.providers(user, dep);
    if (ousted === undefined || providers.some((q) => this.isThere(q))) return false;
    const [p] = course.rank(
      dep,
      providers.filter((q) => !store.isInstalled(q) && !isBarred(q)),
    );
    const before = ousted.size;
    for (const q of p === undefined ? [] : packages.conflictsOf(p))
      if (this.taken.has(q) && packages.installed(q) === undefined) ousted.add(q);
    return ousted.size > before;
  }

  /** The installed builds for other architectures, which have to be of the same version. */
  private twinsOf(p: number): number[] {
    const { packages } = this;
    const { store } = packages;
    if (!store.index.multiArch?.isMixed || !packages.multiArchIs(p, "same")) return [];
    return packages
      .named(store.solvables.name[p])
      .filter((q) => store.isInstalled(q) && packages.archId(q) !== packages.archId(p) && packages.compare(p, q) !== 0);
  }

  private enter(p: number, withWeak: boolean): Frame {
    this.descended.add(p);
    const hard = this.packages.hardDeps(p);
    const isNew = !this.packages.store.isInstalled(p);
    const weak = withWeak && isNew ? this.habits.weakLists.flatMap((list) => this.course.followed(p, list)) : [];
    const movers = isNew
      ? [...this.victimsOf(p), ...this.twinsOf(p), ...(withWeak ? this.habits.followersOf(p) : [])].reverse()
      : [];
    return { p, movers, deps: weak.length > 0 ? [...hard, ...weak] : hard, firstWeak: hard.length, next: 0 };
  }
}
