import type { Dep, Pool, Repo, Solvable } from "@solvkit/core";
import { groupBy, OBSOLETES, storeOf } from "@solvkit/core/internal";
import { rankingOf } from "@solvkit/repos/internal";
import { isPseudoName } from "../common/spec-syntax.js";

/** The order of a pacman database, which is that of the bytes. */
function byName(a: Solvable, b: Solvable): number {
  return a.name < b.name ? -1 : Number(a.name > b.name);
}

export function priorityOf({ repo }: Solvable): number {
  return repo?.priority ?? 0;
}

/** The order in which pacman comes upon packages: by repository, then by name. */
export function byPlace(a: Solvable, b: Solvable): number {
  return priorityOf(b) - priorityOf(a) || byName(a, b) || b.compareVersion(a) || a.id - b.id;
}

/** Whether this is what `--assume-provided` adds. It meets dependencies, and takes part in nothing else. */
export function isAssumed({ name }: Solvable): boolean {
  return isPseudoName(name);
}

function hasUsage(repo: Repo | undefined, purposes: readonly string[]): boolean {
  const usage = (repo && rankingOf(repo).settings?.Usage) ?? [];
  return usage.length === 0 || usage.some((word) => word === "All" || purposes.includes(word));
}

/** Whether the `Usage` of a repository lets it serve a name or a dependency. */
export function servesInstalls(repo: Repo | undefined): boolean {
  return hasUsage(repo, ["Install", "Upgrade"]);
}

export function servesUpgrades(repo: Repo | undefined): boolean {
  return hasUsage(repo, ["Upgrade"]);
}

/** The local database and the sync databases, as pacman looks things up in them. */
export class Databases {
  readonly pool: Pool;
  /** The packages of the repositories that are built for another architecture, by name. */
  private readonly misfits: ReadonlyMap<string, Solvable[]>;

  /** With `checksArch`, a package of another architecture is refused. Otherwise it is passed over. */
  constructor(pool: Pool, checksArch: boolean) {
    const { solvables, archs } = storeOf(pool);
    this.pool = pool;
    const misfits = checksArch ? this.offered((p) => !archs.accepts(solvables.arch[p])) : [];
    this.misfits = groupBy(misfits, ({ name }) => name);
  }

  /** In the order of their names. */
  installed(): Solvable[] {
    return (this.pool.installed?.solvables() ?? []).filter((solvable) => !isAssumed(solvable)).sort(byName);
  }

  installedNamed(name: string): Solvable | undefined {
    return this.providersOfName(name).find((solvable) => solvable.isInstalled && solvable.name === name);
  }

  /** The repositories' packages of a name, in their order, whatever their architecture. */
  named(name: string): Solvable[] {
    const fitting = this.providersOfName(name).filter((solvable) => !solvable.isInstalled && solvable.name === name);
    return [...fitting, ...(this.misfits.get(name) ?? [])].sort(byPlace);
  }

  /** For each installed package, the packages of the repositories that replace it, in their order. */
  replacers(): Map<Solvable, Solvable[]> {
    const { solvables } = storeOf(this.pool);
    const found = new Map<Solvable, Solvable[]>();
    for (const replacer of this.offered((p) => solvables.depStart(p, OBSOLETES) !== 0).sort(byPlace)) {
      for (const dep of replacer.isInstallable ? replacer.lookupDeps("solvable:obsoletes") : []) {
        const old = this.installedNamed(dep.name);
        if (old?.matchesName(dep)) found.set(old, [...(found.get(old) ?? []), replacer]);
      }
    }
    return found;
  }

  /**
   * The package that pacman takes for a dependency, among the candidates: one of that very name, else a provider whose
   * name is installed, else the first provider.
   */
  choose(dep: Dep | undefined, candidates: readonly Solvable[]): Solvable | undefined {
    if (candidates.length < 2) return candidates[0];
    const ordered = candidates.toSorted(byPlace);
    return (
      (dep && ordered.find((solvable) => solvable.matchesName(dep))) ??
      ordered.find(({ name }) => this.installedNamed(name)) ??
      ordered[0]
    );
  }

  private providersOfName(name: string): Solvable[] {
    const dep = this.pool.findDep(name);
    return dep ? this.pool.whatProvides(dep) : [];
  }

  private offered(test: (p: number) => boolean): Solvable[] {
    const { solvables } = storeOf(this.pool);
    const found: Solvable[] = [];
    for (let p = 1; p < solvables.count; p++) if (solvables.repo[p] !== 0 && test(p)) found.push(this.pool.solvable(p));
    return found.filter(({ isInstalled, disabled }) => !isInstalled && !disabled);
  }
}
