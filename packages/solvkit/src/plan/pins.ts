import type { Job, Pool, Solvable } from "@solvkit/core";

/** What a lock asks of a solve. */
export interface Pins {
  readonly pinned: readonly Solvable[];
  readonly updates: readonly Solvable[];
}

/**
 * `jobs`, amended to keep the pinned versions where they still fit. `updates` are asked for first, so that the pins
 * which would hold them back give way.
 */
export function withPins(pool: Pool, jobs: readonly Job[], { pinned, updates }: Pins): Job[] {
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
