import { IniDocument, repoDialect } from "@solvkit/ini-parser";
import type { Context } from "../../plan/context.js";
import type { PoolPlan } from "../../plan/plan.js";
import type { FilledPool } from "../kind.js";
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
    platform: osRelease(context).getValue("PLATFORM_ID")?.split(":")[1],
  };
}

/** Hides the packages of inactive module streams, and returns the active ones. */
export async function applyModuleChoice(
  { pool, plan, repos }: FilledPool,
  context: Context,
): Promise<readonly string[]> {
  const { enable = [], disable = [] } = context.options.modules ?? {};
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
