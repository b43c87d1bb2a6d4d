import { groupBy } from "@solvkit/core/internal";
import type { Bar } from "@solvkit/solver/internal";
import { phasedAt } from "./phasing.js";
import type { Apt, Wishes } from "./wishes.js";

/** The installed packages that are behind their candidates and are not named. */
export class Upgrades {
  private readonly apt: Apt;
  private readonly wishes: Wishes;
  private found: Map<number, number> | undefined;
  private bySource: Map<string, [number, number][]> | undefined;

  constructor(apt: Apt, wishes: Wishes) {
    this.apt = apt;
    this.wishes = wishes;
  }

  /** By installed package: its candidate. */
  get all(): ReadonlyMap<number, number> {
    const { packages } = this.apt;
    this.found ??= new Map(
      packages.store.installedIds().flatMap((old) => {
        const p = this.wishes.candidateOf(old) ?? old;
        return p === old || this.wishes.named.has(packages.keyOf(old)) ? [] : [[old, p] as const];
      }),
    );
    return this.found;
  }

  /** The installed packages whose candidates were built together with a version. */
  followersOf(p: number): number[] {
    const { packages, settings } = this.apt;
    if (!settings.upgradeBySource || this.all.size === 0) return [];
    const sourceOf = (q: number): string => `${packages.sourceName(q)} ${packages.sourceVersion(q)}`;
    this.bySource ??= groupBy([...this.all], ([, q]) => sourceOf(q));
    return this.bySource.get(sourceOf(p))?.map(([old]) => old) ?? [];
  }

  /** By package: why an upgrade of everything does not even try it. */
  waiting(): Map<number, Bar> {
    const { packages } = this.apt;
    const bars = new Map<number, Bar>();
    for (const [old, p] of this.all) {
      const reason = this.phaseOf(old, p) ?? this.laggingTwinOf(p);
      if (reason) bars.set(packages.keyOf(p), { reason, wayOut: `ask for ${packages.label(p)} by name` });
    }
    // What a named package cannot do without does not wait.
    const needed = new Set(this.wishes.wanted.flatMap((job) => job.solvables()).map(({ id }): number => id));
    for (const p of bars.size > 0 ? needed : []) {
      for (const providers of packages.hardDeps(p).map((dep) => packages.providers(p, dep))) {
        const q = providers.some((one) => packages.store.isInstalled(one))
          ? undefined
          : providers.find((one) => this.wishes.candidateOf(one) === one);
        if (q !== undefined && needed.add(q)) bars.delete(packages.keyOf(q));
      }
    }
    return bars;
  }

  /** By package: the new versions that `apt upgrade` gives up, because a recommendation would be newly unmet. */
  spoilers(coming: readonly number[], present: ReadonlySet<number>, weakLists: readonly number[]): Map<number, Bar> {
    const { packages } = this.apt;
    const { store, pool } = packages;
    const unmet = (p: number, isThere: (q: number) => boolean): number | undefined =>
      weakLists
        .flatMap((list) => store.solvables.depList(p, list))
        .find((dep) => !packages.providers(p, dep).some(isThere));
    const bars = new Map<number, Bar>();
    for (const p of coming) {
      const old = packages.installed(p);
      const dep = unmet(p, (q) => present.has(q));
      if (dep === undefined || (old !== undefined && unmet(old, (q) => store.isInstalled(q)) !== undefined)) continue;
      bars.set(packages.keyOf(p), {
        reason: `recommends ${pool.depById(dep)}, which cannot be had`,
        wayOut: "use dist-upgrade",
      });
    }
    return bars;
  }

  /** A version that has a security update behind it is not phased. */
  private phaseOf(old: number, p: number): string | undefined {
    const { packages, candidates, settings } = this.apt;
    const phase = phasedAt(packages, p, settings.phasing);
    const isFix = (q: number): boolean =>
      packages.compare(q, old) > 0 && candidates.originOf(q).suite?.endsWith("-security") === true;
    return phase === undefined || packages.versions(old).some(isFix)
      ? undefined
      : `is phased at ${phase}%, and has not come to this machine`;
  }

  /** The builds of a library for several architectures go together, unless one is no longer offered at all. */
  private laggingTwinOf(p: number): string | undefined {
    const { packages } = this.apt;
    const { store } = packages;
    if (!store.index.multiArch?.isMixed || !packages.multiArchIs(p, "same")) return undefined;
    const twin = packages
      .named(store.solvables.name[p])
      .find(
        (q) =>
          store.isInstalled(q) &&
          packages.versions(q).length > 1 &&
          packages.compare(this.wishes.candidateOf(q) ?? q, p) !== 0,
      );
    return twin === undefined ? undefined : `is not yet there for ${packages.arch(twin)}`;
  }
}
