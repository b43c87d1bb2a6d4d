import type { Dep, Solvable } from "@solvkit/core";
import { type Databases, isAssumed } from "./databases.js";

/** Why pacman would not go on. */
export type Obstacle =
  /** Nothing in the new system meets a dependency. `lost` met it before. */
  | { readonly kind: "unmet"; readonly owner: Solvable; readonly dep: Dep; readonly lost?: Solvable | undefined }
  | { readonly kind: "conflict"; readonly incoming: Solvable; readonly other: Solvable }
  | { readonly kind: "held"; readonly solvable: Solvable };

/** A transaction in the making, and the system that it would leave. */
export class Draft {
  readonly databases: Databases;
  /** By name, in the order that they were taken. */
  readonly incoming: Map<string, Solvable> = new Map();
  /** The installed packages that are removed, as opposed to upgraded. */
  readonly removed: Set<Solvable> = new Set();
  readonly obstacles: Obstacle[] = [];
  readonly notes: string[] = [];

  constructor(databases: Databases) {
    this.databases = databases;
  }

  /** Whether a package is on the system afterwards. */
  has(solvable: Solvable): boolean {
    const namesake = this.incoming.get(solvable.name);
    return solvable.isInstalled ? namesake === undefined && !this.removed.has(solvable) : namesake === solvable;
  }

  /** The packages of the new system that meet a dependency. */
  providers(dep: Dep): Solvable[] {
    return dep.pool.whatProvides(dep).filter((solvable) => this.has(solvable));
  }

  /** The packages of the new system that one package's dependencies of some kind name. */
  linked(solvable: Solvable, key: "solvable:requires" | "solvable:suggests" | "solvable:conflicts"): Solvable[] {
    return solvable
      .lookupDeps(key)
      .flatMap((dep) => this.providers(dep))
      .filter((other) => !isAssumed(other));
  }

  /** The installed packages that stay as they are. */
  kept(): Solvable[] {
    return this.databases.installed().filter((solvable) => this.has(solvable));
  }

  /** The installed packages that are removed or give way to another version. */
  outgoing(): Solvable[] {
    return this.databases.installed().filter((solvable) => !this.has(solvable));
  }

  /** The dependencies of a package that the new system fails. One that was broken before does not count. */
  unmetOf(owner: Solvable): Obstacle[] {
    return owner.lookupDeps("solvable:requires").flatMap((dep): Obstacle[] => {
      const providers = dep.pool.whatProvides(dep);
      if (providers.some((solvable) => this.has(solvable))) return [];
      const lost = providers.find(({ isInstalled }) => isInstalled);
      return lost || !owner.isInstalled ? [{ kind: "unmet", owner, dep, lost }] : [];
    });
  }
}
