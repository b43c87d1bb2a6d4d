import { checkChoice } from "../choice.js";
import type { Distribution, Policy } from "../dialects/table.js";

export type { Distribution, Policy };

/** Switches that describe the package system. All are off by default. */
export interface PoolFlags {
  /** A provider's epoch is ignored if the dependency names none, as in very old rpm. */
  promoteEpoch: boolean;
  /** A package that conflicts with itself cannot be installed. */
  forbidSelfConflicts: boolean;
  /** Obsoletes match provides, not only package names. */
  obsoleteUsesProvides: boolean;
  /** A package replaces everything that provides its name. */
  implicitObsoleteUsesProvides: boolean;
  /** Obsoletes do not reach between 32-bit and 64-bit packages. */
  obsoleteUsesColors: boolean;
  /** 32-bit and 64-bit packages of one name can be installed side by side, as on Fedora. */
  implicitObsoleteUsesColors: boolean;
  /** The obsoletes of installed packages are ignored. */
  noInstalledObsoletes: boolean;
  /** Releases may end in Mageia's `:distepoch`. */
  haveDistEpoch: boolean;
  /** The obsoletes of multiversion packages are ignored. */
  noObsoletesMultiversion: boolean;
  /** Only paths in the standard places are searched for in advance; others on demand. */
  addFileProvidesFiltered: boolean;
  /** Disabled packages are listed as providers, though they still cannot be installed. */
  whatProvidesWithDisabled: boolean;
}

/** Every pool flag with its default. */
export const DEFAULT_POOL_FLAGS: Readonly<PoolFlags> = Object.freeze({
  promoteEpoch: false,
  forbidSelfConflicts: false,
  obsoleteUsesProvides: false,
  implicitObsoleteUsesProvides: false,
  obsoleteUsesColors: false,
  implicitObsoleteUsesColors: false,
  noInstalledObsoletes: false,
  haveDistEpoch: false,
  noObsoletesMultiversion: false,
  addFileProvidesFiltered: false,
  whatProvidesWithDisabled: false,
});

/** The flags that bear on who provides what. The others matter only to rules. */
export const PROVIDER_FLAGS: readonly (keyof PoolFlags)[] = [
  "promoteEpoch",
  "haveDistEpoch",
  "addFileProvidesFiltered",
  "whatProvidesWithDisabled",
];

/** `current` with `changes` applied; a name that `current` lacks is an error. */
export function mergeFlags<T extends object>(what: string, current: Readonly<T>, changes: Partial<T>): Readonly<T> {
  const given = Object.entries(changes).filter(([, value]) => value !== undefined);
  for (const [name] of given) checkChoice(what, name, Object.keys(current));
  return Object.freeze({ ...current, ...Object.fromEntries(given) });
}
