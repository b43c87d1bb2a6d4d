import { snapshotOf, snapshotOnBaseOf } from "@solvkit/core/internal";
import { recheck } from "../cache/observations.js";
import { saveSnapshot } from "../cache/save-snapshot.js";
import type { Built } from "../load-pool.js";
import type { LoadOptions } from "../options.js";
import { Context, withContext } from "../plan/context.js";
import type { PoolPlan, PoolRecord } from "../plan/plan.js";
import { planPool } from "../plan/plan-pool.js";
import { essenceOfRepositories, loadBase, observeCode } from "./base-snapshot.js";
import { completePool, readRepositories } from "./build-pool.js";

/** A snapshot that is right if its servers have no news. */
export interface Candidate {
  readonly record: PoolRecord;
  restore(record: PoolRecord): Promise<Built>;
}

/** What decides a pool's content. */
function essenceOf(plan: PoolPlan): string {
  return essenceOfRepositories(plan) + JSON.stringify([plan.installed, plan.modules]);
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
    const hasBase = path !== undefined && disk.isCacheable && plan.installed !== undefined && plan.repos.length > 0;
    const base = hasBase ? await loadBase(path, plan, context) : undefined;
    const read = base ?? (await readRepositories(plan, context));
    const record = await completePool(read, plan, context);
    const { pool } = read;
    const observations = disk.isCacheable ? await recheck(disk.observations) : undefined;
    if (path !== undefined && observations) {
      const pieces = base?.sum === undefined ? snapshotOf(pool) : snapshotOnBaseOf(pool);
      saveSnapshot(path, { record, observations, baseSum: base?.sum }, pieces);
    }
    return { pool, record, fromCache: false };
  });
}
