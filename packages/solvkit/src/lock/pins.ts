import type { Job, Pool, Solvable } from "@solvkit/core";
import type { LockedPackage } from "./format.js";

/** The packages that are the locked one: from its own repository if that still has it, or else from any. */
function findPin(pool: Pool, pin: LockedPackage): Solvable[] {
  const namesakes = pool.selection({ name: pool.dep(pin.name) }).solvables();
  const builds = namesakes.filter(({ evr, arch, isInstalled }) => evr === pin.evr && arch === pin.arch && !isInstalled);
  const fromOwnRepo = builds.filter(({ repo }) => repo?.name === pin.repo);
  return fromOwnRepo.length > 0 ? fromOwnRepo : builds;
}

/**
 * `jobs`, amended to keep the pinned versions where they still fit. `updates` are asked for first, so that the pins
 * which would hold them back give way.
 */
export function withPins(
  pool: Pool,
  jobs: readonly Job[],
  pins: readonly LockedPackage[],
  updates: readonly Solvable[],
): Job[] {
  const pinned = pins.flatMap((pin) => findPin(pool, pin));
  // A later favour outranks an earlier one: the user's preferences beat the pins, but not among a package's versions.
  const preferred = new Set(jobs.filter(({ action }) => action === "favor").flatMap((job) => job.solvables()));
  return [
    pool.job("favor", { oneOf: pinned }),
    ...updates.map((solvable) => pool.job("install", { solvable }, { weak: true, notByUser: true })),
    // Insisting on the best version would undo every pin.
    ...jobs.map((job) => job.with({ forceBest: false })),
    pool.job("favor", { oneOf: pinned.filter((solvable) => preferred.has(solvable)) }),
  ];
}
