import type { Pool, Solvable } from "@solvkit/core";
import { groupBy } from "@solvkit/core/internal";
import type { System } from "../manager.js";
import { identityOf, providersOf } from "./constraint.js";

/** The tag of the repositories that have none. */
export const UNTAGGED = "";

/** One package as apk sees it: all the copies, installed or in repositories, that have one checksum. */
export interface Build {
  readonly name: string;
  /** The installed copy if there is one, else {@link offered}. */
  readonly solvable: Solvable;
  /** The copy in the earliest repository. */
  readonly offered: Solvable | undefined;
  readonly isInstalled: boolean;
  /** The tags of its repositories, and the one that it was installed from. */
  readonly tags: readonly string[];
  /** The priority that the caller gave its untagged repository. apk itself has none. */
  readonly repoPriority: number | undefined;
  /** Its own name and those that it provides, each with the version that it gives it. */
  readonly holds: ReadonlyMap<string, string | undefined>;
  /** It holds one name twice, so it excludes itself. */
  readonly isOwnRival: boolean;
}

export function priorityOf({ solvable }: Build): number {
  return solvable.lookupNum("solvable:providerpriority") ?? 0;
}

/** The tag of the repository that an installed package came from. */
export function installedTagOf(solvable: Solvable): string | undefined {
  return solvable.lookupStr("apk:tag");
}

/** The builds of a pool, made as they are asked for. */
export class Builds {
  readonly pool: Pool;
  private readonly tagOfRepo: ReadonlyMap<string, string | undefined>;
  private readonly bySolvable = new Map<Solvable, Build>();
  private readonly byDep = new Map<number, Build[]>();

  constructor({ pool, loaded }: System) {
    this.pool = pool;
    this.tagOfRepo = new Map(loaded.sources.map(({ name, tag }) => [name, tag]));
  }

  of(solvable: Solvable): Build {
    if (!this.bySolvable.has(solvable)) this.addNamesakes(solvable.name);
    return this.bySolvable.get(solvable) ?? this.add([solvable]);
  }

  /** The builds that meet a dependency. The files of a package provide nothing to apk. */
  meeting(id: number): readonly Build[] {
    let builds = this.byDep.get(id);
    if (builds === undefined) {
      const dep = this.pool.depById(id);
      const { name } = dep;
      builds = [...new Set(providersOf(dep).map((solvable) => this.of(solvable)))].filter(({ holds }) =>
        holds.has(name),
      );
      this.byDep.set(id, builds);
    }
    return builds;
  }

  holding(name: string): readonly Build[] {
    return this.meeting(this.pool.dep(name).id);
  }

  private addNamesakes(name: string): void {
    const providers = this.pool.whatProvides(this.pool.dep(name));
    const namesakes = providers.filter((solvable) => solvable.name === name && !this.bySolvable.has(solvable));
    for (const copies of groupBy(namesakes, ({ evr }) => evr).values()) {
      // Checksums are not at hand after a warm start, so they are read only where they decide.
      const builds = copies.length === 1 ? [copies] : groupBy(copies, identityOf).values();
      for (const same of builds) this.add(same);
    }
  }

  private tagOf(copy: Solvable): string {
    return (copy.isInstalled ? installedTagOf(copy) : this.tagOfRepo.get(copy.repo?.name ?? "")) ?? UNTAGGED;
  }

  private add(copies: readonly Solvable[]): Build {
    const solvable = copies.find(({ isInstalled }) => isInstalled) ?? copies[0];
    const { name, evr, isInstalled } = solvable;
    const holds = new Map<string, string | undefined>([[name, evr]]);
    let isOwnRival = false;
    for (const provide of solvable.lookupDeps("solvable:provides", "plain")) {
      const [held, version] = [provide.name, provide.relation?.right.name];
      if (!holds.has(held)) holds.set(held, version);
      else if (holds.get(held) !== version) isOwnRival = true;
    }
    const offered = copies.find((copy) => !copy.isInstalled);
    const tags = copies.map((copy) => this.tagOf(copy));
    const repoPriority = offered && this.tagOf(offered) === UNTAGGED ? offered.repo?.priority : undefined;
    const build = { name, solvable, offered, isInstalled, tags, repoPriority, holds, isOwnRival };
    for (const copy of copies) this.bySolvable.set(copy, build);
    return build;
  }
}
