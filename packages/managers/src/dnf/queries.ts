import type { Dep, Pool, Solvable } from "@solvkit/core";
import { groupBy, OBSOLETES, recordOf, storeOf } from "@solvkit/core/internal";
import { namesakesOf } from "../common/selections.js";

/** `name.arch`, under which dnf keeps a package apart from its twins. */
export function slotOf({ name, arch }: Solvable): string {
  return `${name}.${arch}`;
}

/** The packages that have a dependency of a kind. It reads one column, and makes no object for the others. */
export function packagesWith(pool: Pool, list: number): Solvable[] {
  const store = storeOf(pool);
  const { solvables } = store;
  const ids = pool.repos.flatMap((repo) =>
    [...store.solvableIds(recordOf(repo))].filter((p) => solvables.deps.items[solvables.depStart(p, list)] !== 0),
  );
  return ids.map((p) => pool.solvable(p));
}

/** Finds the packages that obsolete some others. */
export class Successors {
  private readonly pool: Pool;
  private byName: Map<number, number[]> | undefined;

  constructor(pool: Pool) {
    this.pool = pool;
  }

  of(packages: readonly Solvable[]): Solvable[] {
    const found = [...groupBy(packages, ({ name }) => name)].flatMap(([name, versions]) =>
      this.naming(name).filter((successor) =>
        successor
          .lookupDeps("solvable:obsoletes")
          .some((dep) => dep.name === name && versions.some((old) => old.matchesName(dep))),
      ),
    );
    return [...new Set(found)];
  }

  private naming(name: string): Solvable[] {
    const { pool } = this;
    this.byName ??= this.index();
    const successors = this.byName.get(pool.dep(name).id)?.map((p) => pool.solvable(p)) ?? [];
    return successors.filter((one) => !one.disabled && (one.isInstalled || one.isInstallable));
  }

  private index(): Map<number, number[]> {
    const { solvables, rels } = storeOf(this.pool);
    const byName = new Map<number, number[]>();
    for (const { id } of packagesWith(this.pool, OBSOLETES)) {
      for (const dep of solvables.depList(id, OBSOLETES)) {
        const name = rels.nameOf(dep);
        if (!byName.get(name)?.push(id)) byName.set(name, [id]);
      }
    }
    return byName;
  }
}

/** Whether no repository of a higher priority has the package's name. */
export function hasTopPriority({ pool, name, repo, isInstalled }: Solvable): boolean {
  const priority = repo?.priority ?? 0;
  return (
    isInstalled ||
    namesakesOf(pool, name).every((other) => other.isInstalled || (other.repo?.priority ?? 0) <= priority)
  );
}

export function installedNamesakes({ pool, name }: Solvable): Solvable[] {
  return namesakesOf(pool, name).filter(({ isInstalled, disabled }) => isInstalled && !disabled);
}

/** Whether it is older than every installed package of its name and architecture, and there is one. */
export function isDowngrade(solvable: Solvable): boolean {
  const old = installedNamesakes(solvable).filter(({ arch }) => arch === solvable.arch);
  return old.length > 0 && old.every((one) => solvable.compareVersion(one) < 0);
}

/** Whether a package of its name is installed. */
export function isNameInstalled(solvable: Solvable): boolean {
  return installedNamesakes(solvable).length > 0;
}

/** Whether this very version is installed for its architecture. */
export function isBuildInstalled(solvable: Solvable): boolean {
  return installedNamesakes(solvable).some((old) => old.arch === solvable.arch && old.compareVersion(solvable) === 0);
}

/** Whether it obsoletes an installed package. */
export function succeedsInstalled(solvable: Solvable): boolean {
  const isMet = (dep: Dep): boolean =>
    namesakesOf(solvable.pool, dep.name).some((old) => old.isInstalled && old.matchesName(dep));
  return solvable.lookupDeps("solvable:obsoletes").some(isMet);
}
