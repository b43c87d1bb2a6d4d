import type { Repo } from "@solvkit/core";
import { recordOf, storeOf } from "@solvkit/core/internal";
import type { Context } from "../../plan/context.js";
import type { FilledPool } from "../kind.js";
import { applyExclusions } from "./exclusions.js";
import { joinRepeatedPatches } from "./repeated-patches.js";

/** The release tags of the distributions that use dnf. */
const DNF_RELEASE = /-.*[.+_](el|fc|eln|amzn|oe|azl|mga)\d/;
const SAMPLE_SIZE = 200;

/** Whether the packages are of Fedora's family, where 32-bit and 64-bit builds install side by side. */
function usesColors(repos: readonly Repo[]): boolean {
  return repos.some((repo) => {
    const store = storeOf(repo.pool);
    const sample = store.solvableIds(recordOf(repo)).slice(0, SAMPLE_SIZE);
    return sample.some((p) => DNF_RELEASE.test(store.strings.text(store.solvables.evr[p])));
  });
}

/** Adds patterns and products, and hides what modules and exclusions hide. Returns the module streams that are on. */
export async function completeRpmPool(filled: FilledPool, context: Context): Promise<readonly string[]> {
  const { pool, plan, repos } = filled;
  const { installed, modules = {}, tuning } = context.options;
  if (context.isNative) {
    const { addAutoPatterns } = await import("@solvkit/readers/autopattern");
    for (const repo of pool.repos) addAutoPatterns(repo);
    if (context.wants("patches")) joinRepeatedPatches(repos);
  }
  // A manager decides this for itself. A program that solves on the bare pool gets a guess.
  if (context.isNative && tuning === undefined) {
    // A lone metadata file is nobody's system or repository, so it keeps libsolv's defaults.
    const whole = repos.filter((_, index) => plan.repos[index].source.kind !== "file");
    const system = pool.installed && installed === undefined ? [pool.installed] : [];
    if (usesColors([...system, ...whole])) pool.setFlags({ implicitObsoleteUsesColors: true });
  }
  const hasModules = plan.repos.some((repo) => repo.modules) || modules.enable?.length || modules.disable?.length;
  const streams = hasModules ? await (await import("./modules.js")).applyModuleChoice(filled, modules) : [];
  applyExclusions(filled, tuning?.exclusions);
  return streams;
}
