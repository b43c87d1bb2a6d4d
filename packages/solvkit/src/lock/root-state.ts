import { type Pool, type Solvable, SolvkitError } from "@solvkit/core";
import { referenceTo } from "../reference.js";
import { firstFew } from "./first-few.js";
import type { LockedPackage, LockTarget } from "./format.js";
import { checksumOfBase, installedPackages } from "./target.js";

/** A package's reference, without the zero epoch that a package database may drop. */
export function identityOf({ name, evr, arch }: Pick<Solvable, "name" | "evr" | "arch">): string {
  return referenceTo({ name, evr: evr.replace(/^0+:/, ""), arch });
}

/** What a root still needs in order to be what a lock describes. */
export interface Remainder {
  readonly install: readonly LockedPackage[];
  readonly erase: readonly Solvable[];
}

/**
 * Compares a root with a lock. The root may be the lock's base, its result, or anything between, as an interrupted
 * commit leaves it: taking the locked packages out and putting the outgoing ones back must give the base.
 */
export function remainderOf(pool: Pool, { base, packages }: LockTarget, root: string): Remainder {
  const installed = installedPackages(pool);
  const locked = new Set(packages.map(identityOf));
  const outgoing = new Set([...(base?.erase ?? []), ...packages.flatMap(({ replaces = [] }) => replaces)]);
  const others = installed.filter((solvable) => !locked.has(identityOf(solvable)));
  const undone = [...others.map(referenceTo).filter((reference) => !outgoing.has(reference)), ...outgoing];
  if (base === undefined ? undone.length > 0 : checksumOfBase(undone) !== base.checksum) {
    const reason =
      base === undefined
        ? `was made for an empty root, but this one has ${firstFew(undone.sort())}`
        : `was made on ${base.packages} installed packages, and the ${installed.length} here are not those`;
    throw new SolvkitError("WRONG_BASE", `${root}: the lock ${reason}; use its base, or lock again with this root`);
  }
  const present = new Set(installed.map(identityOf));
  return {
    install: packages.filter((entry) => !present.has(identityOf(entry))),
    erase: others.filter((solvable) => outgoing.has(referenceTo(solvable))),
  };
}
