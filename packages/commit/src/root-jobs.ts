import type { Job, Pool, Solvable } from "@solvkit/core";
import { labelOf } from "./backend.js";
import { type Unfinished, unfinishedIn } from "./backends.js";
import { keyOf, readRecord } from "./record/record-file.js";

/** The installed packages that the tool is in the middle of installing, with their states. */
function unfinishedEntries(pool: Pool, root: string): Map<Solvable, Unfinished> {
  const entries = unfinishedIn(pool.dist, root);
  const byLabel = new Map(entries.map((entry) => [entry.label, entry]));
  const found = new Map<Solvable, Unfinished>();
  for (const solvable of entries.length > 0 ? (pool.installed?.solvables() ?? []) : []) {
    const entry = byLabel.get(labelOf(solvable));
    if (entry) found.set(solvable, entry);
  }
  return found;
}

/** The installed packages that dpkg or rpm has not finished setting up. A plan made with {@link rootJobs} does that. */
export function unfinishedPackages(pool: Pool, root: string): Solvable[] {
  return [...unfinishedEntries(pool, root).keys()];
}

/**
 * The jobs to put before the user's when the pool's installed packages are those of `root`. They protect from
 * `cleanDeps` every package that solvkit did not bring in as a dependency, and repair what a failed commit left.
 */
export function rootJobs(pool: Pool, root: string): Job[] {
  const record = readRecord(root);
  const automatic = new Set(record.automatic.map(keyOf));
  const interrupted = new Set(record.unfinished.map(keyOf));
  const unfinished = unfinishedEntries(pool, root);
  const installed = pool.installed?.solvables() ?? [];
  const wanted = installed.filter((solvable) => !automatic.has(keyOf(solvable)));
  const jobs = wanted.length > 0 ? [pool.job("userInstalled", { oneOf: wanted })] : [];
  for (const solvable of installed) {
    const entry = unfinished.get(solvable);
    if (entry || interrupted.has(keyOf(solvable))) jobs.push(pool.job("verify", { solvable }));
    const copies = entry?.needsUnpack ? copiesOf(solvable) : [];
    // Weak, so that a request to remove the package wins.
    if (copies.length > 0) jobs.push(pool.job("install", { oneOf: copies }, { weak: true, notByUser: true }));
  }
  return jobs;
}

/** The same package in the repositories, in this version or a newer one. */
function copiesOf(solvable: Solvable): Solvable[] {
  const { pool } = solvable;
  return pool
    .whatProvides(pool.dep(solvable.name))
    .filter((copy) => !copy.isInstalled && keyOf(copy) === keyOf(solvable) && copy.compareVersion(solvable) >= 0);
}
