import { Pool, type Repo } from "@solvkit/core";
import { addFileListStub } from "@solvkit/readers/node";
import { INSTALLED_NAME } from "../config/entries.js";
import { KINDS } from "../kinds/table.js";
import type { Context } from "../plan/context.js";
import type { Input, PoolPlan, PoolRecord, RepoPlan } from "../plan/plan.js";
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

/** Reads the files of a plan into a new pool: first what is installed, then the repositories in order. */
export async function buildPool(plan: PoolPlan, context: Context): Promise<{ pool: Pool; record: PoolRecord }> {
  const { dist, archs } = plan;
  const pool = new Pool({ dist, arch: archs[0], policy: context.isNative ? "native" : "libsolv" });
  // The stub of a remote file list is used up when it is asked for, which is how a missed path shows.
  pool.loadCallback = () => {};
  const installed = plan.installed && pool.addRepo(INSTALLED_NAME);
  pool.installed = installed;
  const repos = plan.repos.map((repoPlan, index) => addRepo(pool, repoPlan, index, context));
  const stepsOf = (repo: Repo, inputs: readonly Input[] = []) => inputs.map((input) => [repo, input] as const);
  const steps = repos.flatMap((repo, index) => stepsOf(repo, plan.repos[index].inputs));
  const spans = await readInputs(installed ? [...stepsOf(installed, plan.installed), ...steps] : steps, context);
  for (const [index, repo] of repos.entries()) await addFileLists(repo, plan.repos[index], context);
  if (archs.length > 1) pool.archPolicy = archs.join(":");
  const moduleStreams = (await KINDS[dist]?.complete?.({ pool, plan, repos }, context)) ?? [];
  return { pool, record: { plan, moduleStreams, spans, warnings: context.warnings.slice(plan.warnings.length) } };
}
