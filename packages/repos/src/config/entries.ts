import { basename, resolve } from "node:path";
import { type Definition, type Entry, isDefinition } from "../definition.js";
import { RepoError } from "../errors.js";
import { kindsIn } from "../kinds/table.js";
import type { RepoInput } from "../options.js";
import type { Context } from "../plan/context.js";
import { isUrl, normalUrl, pathOfUrl, withoutSecrets } from "../urls.js";
import { entriesOfPath } from "./local-source.js";
import { systemRepositories } from "./system.js";

/** The names of the repositories that are not sources. */
export const INSTALLED_NAME = "@System";
export const COMMAND_LINE_NAME = "@commandline";

function splitName(text: string, context: Context): RepoInput {
  const [, name, source] = /^([\w@.+:-]+)=(.*)$/s.exec(text) ?? [];
  if (name === undefined) return { source: text };
  // A path may hold "=" too. Text with a URL is not tried as one, so that its password is noted nowhere.
  return !source.includes(":/") && context.disk.stat(resolve(text)) ? { source: text } : { name, source };
}

async function readSource({ source, name }: RepoInput, context: Context, configuredOnly = false): Promise<Entry[]> {
  if (source.trim() === "") throw new RepoError("INVALID_SOURCE", name ?? "source", "no file or URL is named");
  for (const [, kind] of kindsIn()) {
    const definitions = await kind.readLine?.(source, context);
    if (definitions) return definitions;
  }
  const url = isUrl(source) ? normalUrl(source, name ?? "source") : undefined;
  const path = url === undefined ? resolve(source) : pathOfUrl(url);
  if (path === undefined) return [(await import("./url-source.js")).definitionOfUrl(url ?? source, name, context)];
  const label = url === undefined ? withoutSecrets(source) : path;
  const stats = context.disk.require(path, label);
  const lister = stats.isDirectory() ? undefined : kindsIn().find(([, { listFile }]) => listFile.test(basename(path)));
  const listed = await lister?.[1].readList(path, context);
  if (listed?.length === 0) throw new RepoError("INVALID_CONFIG", label, "the file names no enabled repository");
  return listed ?? (configuredOnly ? [] : entriesOfPath(path, label, context));
}

/** The repositories that one source stands for. */
export async function entriesOfSource(input: RepoInput, context: Context, configuredOnly = false): Promise<Entry[]> {
  const entries = await readSource(input, context, configuredOnly);
  const { name, priority } = input;
  return entries.map((entry) => ({
    ...entry,
    name: name === undefined ? entry.name : entries.length === 1 ? name : `${name}/${entry.name}`,
    ranking: priority === undefined ? entry.ranking : { ...entry.ranking, priority },
  }));
}

function checkSwitches(context: Context): void {
  const { enableRepos = [], disableRepos = [] } = context.options;
  const unknown = enableRepos.find((glob) => !context.matchedGlobs.has(glob));
  if (unknown !== undefined) throw new RepoError("INVALID_SOURCE", unknown, "there is no such repository to enable");
  for (const glob of disableRepos)
    if (!context.matchedGlobs.has(glob)) context.warn(`${glob}: there is no such repository to disable`);
}

/** All repositories of a request in order, each with a name of its own. */
export async function entriesOf(context: Context, configuredOnly = false): Promise<Entry[]> {
  const { repos } = context.options;
  const entries = repos ? [] : await systemRepositories(context);
  for (const given of repos ?? []) {
    const input = typeof given === "string" ? splitName(given, context) : given;
    entries.push(...(await entriesOfSource(input, context, configuredOnly)));
  }
  const taken = new Set([INSTALLED_NAME, COMMAND_LINE_NAME]);
  const named = entries.map((entry) => {
    let { name } = entry;
    for (let count = 2; taken.has(name); count++) name = `${entry.name}-${count}`;
    taken.add(name);
    return { ...entry, name };
  });
  const enabled = named.filter(({ name }) => context.switchOf(name) !== false);
  if (!configuredOnly) checkSwitches(context);
  return enabled;
}

/** Plans and lock files hold no credentials or keys, so later downloads read the configuration again. */
export async function definitionsOf(context: Context): Promise<Definition[]> {
  return (await entriesOf(context, true)).filter(isDefinition);
}
