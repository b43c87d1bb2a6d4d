import type { Job } from "@solvkit/core";
import type { Habits } from "./walk.js";

/** What one solve is to do besides its jobs. */
export interface Aims extends Habits {
  /** By installed package: the version to upgrade it to, where that can be done. */
  readonly upgrades: ReadonlyMap<number, number>;
  /** The jobs that are met one after another, like the dependencies of a package. */
  readonly choices: ReadonlySet<Job>;
  /** Whether an installed package has to have its dependencies met even if they are not met now. */
  isToBeMended(installed: number): boolean;
  /** Whether a version is to be taken only if nothing else will do. */
  isLastResort(p: number): boolean;
  candidateOf(installed: number): number | undefined;
  /** The versions among `present` that an autoremove would keep for the sake of `roots`. */
  neededBy(present: readonly number[], roots: readonly number[]): ReadonlySet<number>;
  isNamed(p: number): boolean;
  /** Whether an installed package may be erased. */
  isFree(installed: number): boolean;
  /** Whether the upgrades are those of `apt upgrade`, which settles no quarrel. */
  readonly isCautious: boolean;
  readonly fixByInstall: boolean;
}
