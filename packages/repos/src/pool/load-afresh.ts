import { snapshotOf } from "@solvkit/core/internal";
import { moduleFile } from "../cache/module-file.js";
import { recheck } from "../cache/observations.js";
import { saveSnapshot } from "../cache/save-snapshot.js";
import type { Built } from "../load-pool.js";
import type { LoadOptions } from "../options.js";
import { Context, withContext } from "../plan/context.js";
import type { PoolPlan, PoolRecord } from "../plan/plan.js";
import { planPool } from "../plan/plan-pool.js";
import { buildPool } from "./build-pool.js";

/** A snapshot that is right if its servers have no news. */
export interface Candidate {
  readonly record: PoolRecord;
  restore(record: PoolRecord): Promise<Built>;
}

/** Another release of the code may read the same files differently. */
function observeCode({ disk }: Context): void {
  const file = moduleFile(import.meta.filename);
  disk.stat(file);
  try {
    const { resolve } = process.getBuiltinModule("node:module").createRequire(file);
    for (const name of ["@solvkit/core", "@solvkit/readers"]) disk.stat(resolve(name));
  } catch {
    // In a bundle they are part of this file.
  }
}

/** What decides a pool's content. Mirrors and trust may change without a new parse. */
function essenceOf({ dist, archs, installed, modules, repos }: PoolPlan): string {
  const parts = repos.map((repo) => [
    repo.source.name,
    repo.source.tag,
    repo.inputs,
    repo.fileLists,
    repo.ranking,
    repo.priority,
  ]);
  return JSON.stringify([dist, archs, installed, modules, parts]);
}

/** Plans a pool and reads its files, unless the plan turns out to be the candidate's. A snapshot goes to `path`. */
export function loadAfresh(options: LoadOptions, path: string | undefined, candidate?: Candidate): Promise<Built> {
  return withContext(new Context(options, path !== undefined), async (context) => {
    const { disk } = context;
    if (disk.isCacheable) observeCode(context);
    const plan = await planPool(context);
    if (candidate && essenceOf(candidate.record.plan) === essenceOf(plan)) {
      return candidate.restore({ ...candidate.record, plan });
    }
    const { pool, record } = await buildPool(plan, context);
    const observations = disk.isCacheable ? await recheck(disk.observations) : undefined;
    if (path !== undefined && observations) saveSnapshot(path, { record, observations }, snapshotOf(pool));
    return { pool, record, fromCache: false };
  });
}
