import type { Distribution } from "@solvkit/core";
import { type Entry, isDefinition } from "../definition.js";
import { KINDS, kindsIn } from "../kinds/table.js";
import type { Context } from "../plan/context.js";
import type { Input } from "../plan/plan.js";
import { pathOfUrl } from "../urls.js";

/** The kind of the system: that of its installed packages, or else of its configuration. */
export function systemDist(context: Context): Distribution | undefined {
  const isThere = (path: string): boolean => context.disk.stat(context.inRoot(path)) !== undefined;
  return installedDist(context) ?? kindsIn().find(([, { system }]) => system.configuration.some(isThere))?.[0];
}

function installedDist(context: Context): Distribution | undefined {
  return kindsIn().find(([, { system }]) => system.installed(context).length > 0)?.[0];
}

/** The system's database of one kind; nothing if it has none. */
export function installedInputs(context: Context, dist: Distribution): Input[] {
  const inputs = KINDS[dist]?.system.installed(context) ?? [];
  const other = inputs.length > 0 ? undefined : installedDist(context);
  if (other)
    context.warn(`${context.root}: the system has ${other} packages, so no ${dist} package counts as installed`);
  return inputs;
}

/** The repositories that the system is configured with, each with what its own tool has downloaded. */
export async function systemRepositories(context: Context): Promise<Entry[]> {
  const dist = context.options.dist ?? systemDist(context);
  const entries = (dist && (await KINDS[dist]?.system.repositories(context))) ?? [];
  const hasDownloaded = entries.some((entry) => isDefinition(entry) && entry.systemCopy !== undefined);
  return entries.map((definition) => {
    if (!isDefinition(definition)) return definition;
    const isLocal = definition.mirrors.some((url) => pathOfUrl(url) !== undefined);
    return { ...definition, isLeftOut: hasDownloaded && !definition.systemCopy && !isLocal };
  });
}
