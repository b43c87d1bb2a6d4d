import type { Distribution } from "@solvkit/core";
import { entriesOf, entriesOfSource } from "../config/entries.js";
import { installedInputs, systemDist } from "../config/system.js";
import { RepoError } from "../errors.js";
import { KINDS } from "../kinds/table.js";
import type { Context } from "./context.js";
import type { Input, PoolPlan, RepoPlan } from "./plan.js";
import { planRepositories } from "./plan-repository.js";

/** A lone file that was downloaded shows its kind only now. */
async function distOf(plan: RepoPlan | undefined, context: Context): Promise<Distribution | undefined> {
  const input = plan?.inputs[0];
  if (plan?.dist !== undefined || input?.reader !== "detected") return plan?.dist;
  return (await context.open(input.path, input.label ?? input.path)).dist;
}

async function planInstalled(source: string, context: Context): Promise<RepoPlan[]> {
  const entries = await entriesOfSource({ source }, context);
  return (await planRepositories(entries, context)).map(({ plan }) => plan);
}

function checkDist(plans: readonly RepoPlan[], dist: Distribution): void {
  // A lone file is checked when it is read, since a .solv file's kind is only a guess.
  const other = plans.find((plan) => plan.source.kind !== "file" && plan.dist !== undefined && plan.dist !== dist);
  if (other === undefined) return;
  const reason = `this is a repository of ${other.dist} packages, but the pool is for ${dist} packages`;
  throw new RepoError("INVALID_SOURCE", other.source.url, reason);
}

async function moduleChoice(
  repos: readonly RepoPlan[],
  dist: Distribution,
  context: Context,
): Promise<PoolPlan["modules"]> {
  const { enable = [], disable = [] } = context.options.modules ?? {};
  const mayChoose = context.root !== undefined && repos.some((plan) => plan.modules);
  const state = mayChoose ? await KINDS[dist]?.moduleChoice?.(context) : undefined;
  if (state === undefined) return { enable: [], disable: [] };
  const isOverridden = (spec: string): boolean =>
    [...enable, ...disable].some((given) => given.split(":")[0] === spec.split(":")[0]);
  const kept = (specs: readonly string[]): string[] => specs.filter((spec) => !isOverridden(spec));
  return { enable: kept(state.enable), disable: kept(state.disable), platform: state.platform };
}

/** Works out which files make up the pool, and fetches those that are remote. */
export async function planPool(context: Context): Promise<PoolPlan> {
  const { options, root } = context;
  const repos = (await planRepositories(await entriesOf(context), context)).map(({ plan }) => plan);
  const given = options.installed === undefined ? undefined : await planInstalled(options.installed, context);
  const [firstFile] = options.packageFiles ?? [];
  let dist = options.dist ?? (await distOf(repos[0], context)) ?? (await distOf(given?.[0], context));
  dist ??= root === undefined ? undefined : systemDist(context);
  if (dist === undefined && firstFile !== undefined) {
    dist = (await context.open(firstFile, firstFile)).dist;
  }
  // A pool without repositories takes no time to make, and its kind may rest on the package files.
  if (repos.length === 0 && !given) context.disk.isCacheable = false;
  dist ??= "rpm";
  checkDist([...repos, ...(given ?? [])], dist);
  let installed: Input[] | undefined = given?.flatMap((plan) => plan.inputs);
  if (root !== undefined) installed ??= installedInputs(context, dist);
  const modules = await moduleChoice(repos, dist, context);
  const archs = context.archs(dist, repos.find(({ ranking }) => ranking.archs)?.ranking.archs);
  if (repos.length > 0 && repos.every(({ inputs }) => inputs.length === 0)) {
    throw new RepoError("NO_INDEX", repos[0].source.url, `no repository has packages for ${archs[0]}`);
  }
  return { dist, archs, installed, repos, modules, isRemote: context.usedNetwork, warnings: [...context.warnings] };
}
