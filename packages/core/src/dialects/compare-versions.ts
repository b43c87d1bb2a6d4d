import { EvrOrder, type VersionMode } from "../version/evr.js";
import { checkDistribution, checkPolicy, DIALECTS, type Distribution, type Policy } from "./table.js";

/** Whose order {@link compareVersions} uses. */
export interface VersionOptions {
  /** Default `rpm`. */
  readonly dist?: Distribution;
  /** Default `native`. */
  readonly policy?: Policy;
  /** Default `compare`. */
  readonly mode?: VersionMode;
  /** Ignore an epoch on the left if the right side has none. */
  readonly promoteEpoch?: boolean;
  /** Treat a `:suffix` on the release as Mageia's distribution epoch. */
  readonly haveDistEpoch?: boolean;
}

/** Compares two versions (`epoch:version-release`): -1 if `a` is older, 0 if they are equal, 1 if `a` is newer. */
export function compareVersions(a: string, b: string, options: VersionOptions = {}): number {
  const { versions } = DIALECTS[checkDistribution(options.dist ?? "rpm")][checkPolicy(options.policy ?? "native")];
  return new EvrOrder(versions, options).compareText(a, b, options.mode ?? "compare");
}
