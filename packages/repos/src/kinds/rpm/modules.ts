import { IniDocument, repoDialect } from "@solvkit/ini-parser";
import type { LoadOptions, TunedOptions } from "../../options.js";
import type { Context } from "../../plan/context.js";
import type { PoolPlan } from "../../plan/plan.js";
import type { FilledPool } from "../kind.js";
import { applyExclusions } from "./exclusions.js";
import { osRelease } from "./variables.js";

/** The module streams that dnf has been told to enable or disable, and the system's platform. */
export function moduleState(context: Context): PoolPlan["modules"] {
  const sections = context
    .filesInRoot("etc/dnf/modules.d", /\.module$/)
    .flatMap((file) => new IniDocument(context.disk.read(file), { dialect: repoDialect, file }).getSections());
  const inState = (state: string) => sections.filter((section) => section.getValue("state") === state);
  return {
    enable: inState("enabled").map((section) => `${section.name}:${section.getValue("stream", "")}`),
    disable: inState("disabled").map((section) => section.name),
    platform: (context.options.tuning?.platform ?? osRelease(context).getValue("PLATFORM_ID"))?.split(":")[1],
  };
}

/** Hides the packages of inactive module streams, and returns the active ones. */
export async function applyModuleChoice(
  { pool, plan, repos }: FilledPool,
  { enable = [], disable = [] }: NonNullable<LoadOptions["modules"]>,
): Promise<readonly string[]> {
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

/** Turns further streams on in a pool that is loaded already. Returns all that are on. */
export async function addStreams(
  filled: FilledPool,
  { modules = {}, tuning }: TunedOptions,
  streams: readonly string[],
): Promise<readonly string[]> {
  const names = streams.map((stream) => stream.split(":")[0]);
  const disable = filled.plan.modules.disable.filter((name) => !names.includes(name));
  const plan = { ...filled.plan, modules: { ...filled.plan.modules, disable } };
  const enable = [...(modules.enable ?? []), ...streams];
  const active = await applyModuleChoice({ ...filled, plan }, { ...modules, enable });
  applyExclusions(filled, tuning?.exclusions);
  return active;
}
