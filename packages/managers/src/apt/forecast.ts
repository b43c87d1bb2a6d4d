import type { Course } from "@solvkit/solver/internal";
import type { Packages } from "./packages.js";
import { type Habits, Walk } from "./walk.js";
import { needsOf, weigh } from "./weights.js";

/** The system as it would be if every upgrade had its way, with all the quarrels that this leaves to settle. */
export class Forecast {
  /** The versions, in the order of their claims: the heavier first, and of equals the one that asks nothing of the others. */
  readonly heading: readonly number[];
  private readonly packages: Packages;
  private readonly isThere: (p: number) => boolean;
  private readonly weights: ReadonlyMap<number, number>;
  private readonly opponents = new Map<number, number[]>();

  constructor(packages: Packages, course: Course, habits: Habits, upgrades: readonly number[]) {
    this.packages = packages;
    const { store } = packages;
    const { isBarred } = habits;
    const chosen = new Map(upgrades.map((p) => [packages.keyOf(p), p]));
    const isOut = (p: number): boolean =>
      (chosen.get(packages.keyOf(p)) ?? p) !== p || (!store.isInstalled(p) && isBarred(p));
    const isHopeless = (p: number): boolean =>
      packages.hardDeps(p).some((dep) => packages.providers(p, dep).every(isOut));
    const dryRun: Course = {
      ...course,
      isChosen: (p) => chosen.get(packages.keyOf(p)) === p,
      isExcluded: (p) => isOut(p) || (!store.isInstalled(p) && !chosen.has(packages.keyOf(p)) && isHopeless(p)),
      decide: (p) => chosen.set(packages.keyOf(p), p).size > 0,
    };
    const walk = new Walk(packages, dryRun, { ...habits, ousted: undefined });
    for (const p of upgrades) walk.take(p, "updateInstalled");
    for (const p of upgrades) if (!isHopeless(p)) walk.bring(p, "updateInstalled");
    const present = new Set([...chosen.values(), ...store.installedIds().filter((old) => walk.isThere(old))]);
    this.isThere = (p) => walk.isThere(p);
    const demanding = new Set<number>();
    for (const p of present) {
      for (const q of this.conflictsOf(p).filter((victim) => present.has(victim))) {
        demanding.add(p);
        this.opponents.set(p, [...this.opponentsOf(p), q]).set(q, [...this.opponentsOf(q), p]);
      }
      if (this.isWanting(p)) demanding.add(p);
    }
    this.weights = weigh(packages, [...present]);
    this.heading = [...present].sort(
      (a, b) => this.weightOf(b) - this.weightOf(a) || Number(demanding.has(a)) - Number(demanding.has(b)),
    );
  }

  /** The versions of the forecast that cannot be installed beside one of them. */
  opponentsOf(p: number): readonly number[] {
    return this.opponents.get(p) ?? [];
  }

  /** Whether one version needs or recommends another. */
  leansOn(p: number, q: number): boolean {
    const { packages } = this;
    return needsOf(packages, p).some((dep) => packages.providers(p, dep).includes(q));
  }

  /** Whether a version needs something that the forecast lacks. */
  isWanting(p: number): boolean {
    return this.packages.hardDeps(p).some((dep) => !this.packages.providers(p, dep).some(this.isThere));
  }

  /** The installed packages that a new version wants gone, whether they are upgraded or not. */
  unwelcome(): number[] {
    const { packages } = this;
    return [...this.opponents].flatMap(([p, opponents]) => {
      const victims = packages.store.isInstalled(p) ? [] : this.conflictsOf(p);
      const olds = opponents.flatMap((q) => (victims.includes(q) ? (packages.installed(q) ?? []) : []));
      return olds.filter((old) => victims.includes(old));
    });
  }

  /** The installed packages whose upgrades want each other gone, and have an equal claim. */
  deadlocked(): number[] {
    const { packages } = this;
    const isEven = (p: number, q: number): boolean =>
      this.weightOf(p) === this.weightOf(q) && this.conflictsOf(p).includes(q) && this.conflictsOf(q).includes(p);
    return [...this.opponents].flatMap(([p, opponents]) =>
      opponents.some((q) => packages.installed(q) !== undefined && isEven(p, q)) ? (packages.installed(p) ?? []) : [],
    );
  }

  private weightOf(p: number): number {
    return this.weights.get(this.packages.keyOf(p)) ?? 0;
  }

  private conflictsOf(p: number): number[] {
    return this.packages.conflictsOf(p).filter((q) => q !== p);
  }
}
