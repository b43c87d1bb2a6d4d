import { SolvkitError } from "@solvkit/core";
import type { Lockfile, LockTarget } from "./format.js";

/** The entry of one architecture, which is spelled as in the lock. */
export function targetOf({ architectures }: Pick<Lockfile, "architectures">, arch: string): LockTarget {
  if (Object.hasOwn(architectures, arch)) return architectures[arch];
  const known = Object.keys(architectures).join(", ");
  throw new SolvkitError("INVALID_ARGUMENT", `The lock file has no architecture ${arch}, only ${known}`);
}

/** The architecture of a lock that has only one. */
export function onlyArchOf({ architectures }: Pick<Lockfile, "architectures">): string | undefined {
  const archs = Object.keys(architectures);
  return archs.length === 1 ? archs[0] : undefined;
}
