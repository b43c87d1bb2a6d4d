import { readRecord, rootJobs } from "@solvkit/commit";
import type { Job } from "@solvkit/core";
import { loadManager, MANAGERS, type Marks, ownerOf } from "@solvkit/managers/internal";
import type { Session } from "../catalog/session.js";

/** What the state of a root adds to every request. */
export interface Standing {
  /** Repairs after a failed commit, and the packages that are wanted for their own sake. */
  readonly jobs: readonly Job[];
  readonly isAutomatic: Marks;
}

/** With `needsMarks`, a package is wanted unless solvkit or the root's own tool installed it as a dependency. */
export async function standingOf(
  { pool, loaded, system, manager }: Session,
  root: string,
  needsMarks: boolean,
): Promise<Standing> {
  const jobs = rootJobs(pool, root);
  if (!needsMarks) return { jobs, isAutomatic: () => false };
  // A manager that serves every distribution keeps no marks of its own.
  const keeper = MANAGERS[manager].dist === undefined ? ownerOf(loaded, system.root) : manager;
  const cameAlong = await (await loadManager(keeper)).readMarks(system);
  const requested = new Set(readRecord(root).requested.map(({ name }) => name));
  const unrecorded = jobs.flatMap((job) => (job.action === "userInstalled" ? job.solvables() : []));
  const wanted = new Set(unrecorded.filter((solvable) => requested.has(solvable.name) || !cameAlong(solvable)));
  return {
    jobs: jobs.map((job) => (job.action === "userInstalled" ? pool.job("userInstalled", { oneOf: [...wanted] }) : job)),
    isAutomatic: (solvable) => !wanted.has(solvable),
  };
}
