import { Pool, type Repo } from "@solvkit/core";
import { addFileListStub } from "@solvkit/readers/node";
import { INSTALLED_NAME } from "../config/entries.js";
import type { Context } from "../plan/context.js";
import type { Input, PoolPlan, PoolRecord, RepoPlan } from "../plan/plan.js";
import { applyExclusions, applyModuleChoice, foreignArchs, usesColors } from "./native-rules.js";
import { readInputs } from "./read-input.js";

function addRepo(pool: Pool, plan: RepoPlan, index: number, context: Context): Repo {
  const { source, ranking } = plan;
  // pacman takes a package from the first repository that has it, whatever its version.
  const byOrder = context.isNative && pool.dist === "arch" ? 0 - index : 0;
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
  await readInputs(installed ? [...stepsOf(installed, plan.installed), ...steps] : steps, context);
  for (const [index, repo] of repos.entries()) await addFileLists(repo, plan.repos[index], context);
  const accepted = new Set([...archs, ...(context.isNative && dist === "deb" ? foreignArchs(pool) : [])]);
  if (accepted.size > 1) pool.archPolicy = [...accepted].join(":");
  if (context.isNative && dist === "rpm") {
    const { addAutoPatterns } = await import("@solvkit/readers/autopattern");
    for (const repo of pool.repos) addAutoPatterns(repo);
    // A lone metadata file is nobody's system or repository, so it keeps libsolv's defaults.
    const whole = repos.filter((_, index) => plan.repos[index].source.kind !== "file");
    const system = installed && context.options.installed === undefined ? [installed] : [];
    if (usesColors([...system, ...whole])) pool.setFlags({ implicitObsoleteUsesColors: true });
  }
  const moduleStreams = await applyModuleChoice(pool, plan, repos, context);
  for (const [index, repo] of repos.entries()) applyExclusions(repo, plan.repos[index].ranking);
  return { pool, record: { plan, moduleStreams, warnings: context.warnings.slice(plan.warnings.length) } };
}
