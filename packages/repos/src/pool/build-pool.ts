import { Pool, type Repo } from "@solvkit/core";
import { addInstalledFirst, storeOf } from "@solvkit/core/internal";
import { addFileListStub } from "@solvkit/readers/node";
import { INSTALLED_NAME } from "../config/entries.js";
import { KINDS } from "../kinds/table.js";
import type { Context } from "../plan/context.js";
import type { IndexSpan, PoolPlan, PoolRecord, RepoPlan } from "../plan/plan.js";
import { readInputs } from "./read-input.js";

function addRepo(pool: Pool, plan: RepoPlan, index: number, context: Context): Repo {
  const { source, ranking } = plan;
  const byOrder = context.isNative && KINDS[pool.dist]?.ranksByOrder ? 0 - index : 0;
  const priority = ranking.priority ?? plan.priority ?? byOrder;
  const repo = pool.addRepo(source.name, { priority, subpriority: ranking.subpriority ?? 0 });
  if (source.tag !== undefined) repo.disabled = !context.options.tags?.includes(source.tag);
  return repo;
}

async function addFileLists(repo: Repo, { fileLists }: RepoPlan, context: Context): Promise<void> {
  if (typeof fileLists === "string") {
    context.disk.willRead(fileLists);
    await addFileListStub(repo, fileLists, { onWarning: ({ message }) => context.warn(message) });
  } else if (fileLists !== undefined) repo.addStub(["solvable:filelist"]);
}

/** A pool whose installed repository is still empty. */
export interface ReadRepositories {
  readonly pool: Pool;
  readonly spans: readonly IndexSpan[];
}

/** Reads the repositories of a plan into a new pool, in order. */
export async function readRepositories(plan: PoolPlan, context: Context): Promise<ReadRepositories> {
  const pool = new Pool({ dist: plan.dist, arch: plan.archs[0], policy: context.isNative ? "native" : "libsolv" });
  pool.loadCallback = () => {};
  pool.installed = plan.installed && pool.addRepo(INSTALLED_NAME);
  const steps = plan.repos.flatMap((repoPlan, index) => {
    const repo = addRepo(pool, repoPlan, index, context);
    return repoPlan.inputs.map((input) => [repo, input] as const);
  });
  return { pool, spans: await readInputs(steps, context) };
}

/** Reads the installed packages, which take the first numbers. Returns the spans of the whole pool. */
async function addInstalled(
  { pool, spans }: ReadRepositories,
  plan: PoolPlan,
  context: Context,
): Promise<readonly IndexSpan[]> {
  const { installed } = pool;
  if (installed === undefined) return spans;
  const steps = (plan.installed ?? []).map((input) => [installed, input] as const);
  const shift = await addInstalledFirst(storeOf(pool), () => readInputs(steps, context));
  return spans.map(({ origin, start, end }) => ({ origin, start: start + shift, end: end + shift }));
}

/** Adds the installed packages, and all that rests on the pool as a whole. */
export async function completePool(read: ReadRepositories, plan: PoolPlan, context: Context): Promise<PoolRecord> {
  const { dist, archs } = plan;
  const { pool } = read;
  // The stub of a remote file list is used up when it is asked for, which is how a missed path shows.
  pool.loadCallback = () => {};
  const spans = await addInstalled(read, plan, context);
  const repos = pool.repos.filter((repo) => repo !== pool.installed);
  for (const [index, repo] of repos.entries()) await addFileLists(repo, plan.repos[index], context);
  if (archs.length > 1) pool.archPolicy = archs.join(":");
  const moduleStreams = (await KINDS[dist]?.complete?.({ pool, plan, repos }, context)) ?? [];
  return { plan, moduleStreams, spans, warnings: context.warnings.slice(plan.warnings.length) };
}
