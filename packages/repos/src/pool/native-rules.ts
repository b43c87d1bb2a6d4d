import type { Pool, Repo } from "@solvkit/core";
import { globMatcher, recordOf, storeOf } from "@solvkit/core/internal";
import type { Context } from "../plan/context.js";
import type { PoolPlan, Ranking } from "../plan/plan.js";

/** The release tags of the distributions that use dnf. */
const DNF_RELEASE = /-.*[.+_](el|fc|eln|amzn|oe|azl|mga)\d/;
const SAMPLE_SIZE = 200;

/** Whether the packages are of Fedora's family, where 32-bit and 64-bit builds install side by side. */
export function usesColors(repos: readonly Repo[]): boolean {
  return repos.some((repo) => {
    const store = storeOf(repo.pool);
    const sample = store.solvableIds(recordOf(repo)).slice(0, SAMPLE_SIZE);
    return sample.some((p) => DNF_RELEASE.test(store.strings.text(store.solvables.evr[p])));
  });
}

/** The architectures of the installed packages, which dpkg must have been told to accept. */
export function foreignArchs(pool: Pool): string[] {
  const store = storeOf(pool);
  const archs = new Set(store.installedIds().map((p) => store.solvables.arch[p]));
  return [...archs].filter((arch) => arch !== store.noarch && arch > 1).map((arch) => store.strings.text(arch));
}

/** Hides the packages of inactive module streams, and returns the active ones. */
export async function applyModuleChoice(
  pool: Pool,
  plan: PoolPlan,
  repos: readonly Repo[],
  context: Context,
): Promise<readonly string[]> {
  const { enable = [], disable = [] } = context.options.modules ?? {};
  if (!plan.repos.some((repo) => repo.modules) && enable.length + disable.length === 0) return [];
  const { applyModules, modulesOf } = await import("@solvkit/readers/rpm-md");
  const known = new Set(
    repos.flatMap((repo) => modulesOf(repo).builds.flatMap((one) => [one.name, `${one.name}:${one.stream}`])),
  );
  // The system may remember modules of repositories that it no longer has.
  const present = (specs: readonly string[]): string[] => specs.filter((spec) => known.has(spec));
  return applyModules(pool, {
    enable: [...present(plan.modules.enable), ...enable],
    disable: [...present(plan.modules.disable), ...disable],
    platform: plan.modules.platform,
    hotfixes: repos.filter((_, index) => plan.repos[index].ranking.hotfixes),
  }).active;
}

/** Disables what a repository's `exclude` names, and what its `includepkgs` does not. */
export function applyExclusions(repo: Repo, { exclude = [], include = [] }: Ranking): void {
  if (exclude.length + include.length === 0) return;
  const [excluded, included] = [exclude, include].map((patterns) => patterns.map((one) => globMatcher(one)));
  for (const solvable of repo.solvables()) {
    const { name, arch } = solvable;
    if (/^(patch|group|category|environment):/.test(name)) continue;
    const full = `${name}-${solvable.evr.replace(/^\d+:/, "")}`;
    const spellings = [name, `${name}.${arch}`, full.replace(/-[^-]*$/, ""), full, `${full}.${arch}`];
    const matches = (matcher: (text: string) => boolean): boolean => spellings.some(matcher);
    if (excluded.some(matches) || (included.length > 0 && !included.some(matches))) solvable.disabled = true;
  }
}
