import type { Pool, Solvable } from "@solvkit/core";
import type { LockedPackage } from "./format.js";

/** The packages that are the locked one: from its own repository if that still has it, or else from any. */
export function findPin(pool: Pool, pin: LockedPackage): Solvable[] {
  // dpkg knows names only in lower case, but an older lock has them as the index spelled them.
  const named = (name: string): Solvable[] => pool.selection({ name: pool.dep(name) }).solvables();
  const exact = named(pin.name);
  const namesakes = exact.length > 0 ? exact : named(pin.name.toLowerCase());
  const builds = namesakes.filter(({ evr, arch, isInstalled }) => evr === pin.evr && arch === pin.arch && !isInstalled);
  const fromOwnRepo = builds.filter(({ repo }) => repo?.name === pin.repo);
  return fromOwnRepo.length > 0 ? fromOwnRepo : builds;
}
