import { basename, resolve } from "node:path";
import { RepoError } from "../errors.js";
import type { RepoInput } from "../options.js";
import type { Context } from "../plan/context.js";
import { type Definition, type Entry, isDefinition } from "../plan/definition.js";
import { isUrl, normalUrl, pathOfUrl, withoutSecrets } from "../urls.js";
import { entriesOfPath } from "./local-source.js";

/** The names of the repositories that are not sources. */
export const INSTALLED_NAME = "@System";
export const COMMAND_LINE_NAME = "@commandline";

function splitName(text: string, context: Context): RepoInput {
  const [, name, source] = /^([\w@.+:-]+)=(.*)$/s.exec(text) ?? [];
  if (name === undefined) return { source: text };
  // A path may hold "=" too. Text with a URL is not tried as one, so that its password is noted nowhere.
  return !source.includes(":/") && context.disk.stat(resolve(text)) ? { source: text } : { name, source };
}

async function entriesOfFile(path: string, context: Context): Promise<Entry[] | undefined> {
  const name = basename(path);
  if (/\.(list|sources)$/.test(name)) return (await import("./apt-sources.js")).readAptSources([path], context);
  if (name.endsWith(".repo")) return (await import("./repo-file.js")).readRepoFiles([path], context);
  if (name.endsWith(".conf")) return (await import("./pacman-conf.js")).readPacmanConf(path, context);
  if (name === "repositories") return (await import("./apk-repositories.js")).readApkRepositories([path], context);
  return undefined;
}

async function readSource({ source, name }: RepoInput, context: Context, configuredOnly = false): Promise<Entry[]> {
  if (source.trim() === "") throw new RepoError("INVALID_SOURCE", name ?? "source", "no file or URL is named");
  if (/^\s*deb(-src)?\s+(\[|\S+:)/.test(source)) return (await import("./apt-sources.js")).readAptLine(source, context);
  if (/^@\S+\s+\S/.test(source)) return (await import("./apk-repositories.js")).readApkLine(source, context);
  const url = isUrl(source) ? normalUrl(source, name ?? "source") : undefined;
  const path = url === undefined ? resolve(source) : pathOfUrl(url);
  if (path === undefined) return [(await import("./url-source.js")).definitionOfUrl(url ?? source, name, context)];
  const label = url === undefined ? withoutSecrets(source) : path;
  const stats = context.disk.require(path, label);
  const listed = stats.isDirectory() ? undefined : await entriesOfFile(path, context);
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

/** All repositories of a request in order, each with a name of its own. */
export async function entriesOf(context: Context, configuredOnly = false): Promise<Entry[]> {
  const { repos } = context.options;
  const entries = repos ? [] : await (await import("../system/repositories.js")).systemRepositories(context);
  for (const given of repos ?? []) {
    const input = typeof given === "string" ? splitName(given, context) : given;
    entries.push(...(await entriesOfSource(input, context, configuredOnly)));
  }
  const taken = new Set([INSTALLED_NAME, COMMAND_LINE_NAME]);
  return entries.map((entry) => {
    let { name } = entry;
    for (let count = 2; taken.has(name); count++) name = `${entry.name}-${count}`;
    taken.add(name);
    return { ...entry, name };
  });
}

/** Plans and lock files hold no credentials or keys, so later downloads read the configuration again. */
export async function definitionsOf(context: Context): Promise<Definition[]> {
  return (await entriesOf(context, true)).filter(isDefinition);
}
