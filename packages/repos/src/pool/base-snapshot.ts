// The repositories' part of a pool is kept apart, so that a change to the installed packages parses only those.

import { baseSnapshotOf, poolFromSnapshot } from "@solvkit/core/internal";
import { currentSnapshot } from "../cache/current-snapshot.js";
import { moduleFile } from "../cache/module-file.js";
import { recheck } from "../cache/observations.js";
import { saveSnapshot } from "../cache/save-snapshot.js";
import { basePathOf } from "../cache/snapshot-file.js";
import type { Context } from "../plan/context.js";
import type { PoolPlan } from "../plan/plan.js";
import { type ReadRepositories, readRepositories } from "./build-pool.js";

/** A pool with its repositories read. */
export interface Base extends ReadRepositories {
  /** The checksum of the attributes in its file, if it has one. */
  readonly sum: number | undefined;
}

/** Another release of the code may read the same files differently. */
export function observeCode({ disk }: Context): void {
  const file = moduleFile(import.meta.filename);
  disk.stat(file);
  try {
    const { resolve } = process.getBuiltinModule("node:module").createRequire(file);
    for (const name of ["@solvkit/core", "@solvkit/readers"]) disk.stat(resolve(name));
  } catch {
    // In a bundle they are part of this file.
  }
}

/** What decides the content of the repositories. Mirrors and trust may change without a new parse. */
export function essenceOfRepositories({ dist, archs, repos }: PoolPlan): string {
  const parts = repos.map((repo) => [
    repo.source.name,
    repo.source.tag,
    repo.inputs,
    repo.fileLists,
    repo.ranking,
    repo.priority,
  ]);
  return JSON.stringify([dist, archs, parts]);
}

async function restoreBase(path: string, plan: PoolPlan, context: Context): Promise<Base | undefined> {
  const file = await currentSnapshot(path);
  if (!file || essenceOfRepositories(file.record.plan) !== essenceOfRepositories(plan)) return undefined;
  for (const observation of file.observations) context.disk.note(observation);
  for (const warning of file.record.warnings) context.warn(warning);
  const pool = poolFromSnapshot(file.columns, file.readAttributes);
  return { pool, spans: file.record.spans, sum: file.attributesSum };
}

async function makeBase(path: string, plan: PoolPlan, context: Context): Promise<Base> {
  const { disk, warnings } = context;
  const warningsBefore = warnings.length;
  const [{ pool, spans }, seen] = await disk.watch(() => {
    observeCode(context);
    return readRepositories(plan, context);
  });
  const observations = disk.isCacheable ? await recheck(seen) : undefined;
  const record = { plan, spans, moduleStreams: [], warnings: warnings.slice(warningsBefore) };
  return { pool, spans, sum: observations && saveSnapshot(path, { record, observations }, baseSnapshotOf(pool)) };
}

/** The repositories of the pool whose snapshot goes to `path`, from the cache if none of them has changed. */
export async function loadBase(path: string, plan: PoolPlan, context: Context): Promise<Base> {
  const basePath = basePathOf(path);
  return (await restoreBase(basePath, plan, context)) ?? makeBase(basePath, plan, context);
}
