import { join } from "node:path";
import { codeOf } from "@solvkit/errors/internal";
import {
  type Definition,
  type Entry,
  isDefinition,
  type LooseFiles,
  signsPackages,
  sourceOf,
  urlOf,
} from "../definition.js";
import { isTransferError, RepoError } from "../errors.js";
import { insideFolder } from "../file-access.js";
import type { Fetched, Site } from "../kinds/layout.js";
import { layoutOf } from "../kinds/table.js";
import type { Source, Trust } from "../source.js";
import { fileUrl, isNetworkUrl, pathOfUrl, publicUrl } from "../urls.js";
import type { Context } from "./context.js";
import type { ListedFile, RepoPlan } from "./plan.js";

/** Metadata on this machine: a repository's folder, or what a system's tool has downloaded. */
interface LocalCopy {
  locate(path: string): string | undefined;
  readonly label: string;
  readonly trust: Trust;
  readonly mirrors: readonly string[];
}

function siteOf(copy: LocalCopy, { disk }: Context): Site & { readonly found: readonly Fetched[] } {
  const found: Fetched[] = [];
  const find = async (variants: readonly ListedFile[]): Promise<Fetched | undefined> => {
    for (const listed of variants) {
      const file = copy.locate(listed.path);
      if (file === undefined || !disk.isFile(file)) continue;
      found.push({ listed, file, label: file });
      return found.at(-1);
    }
    return undefined;
  };
  const names = (folder: string): string[] => {
    const path = copy.locate(folder);
    return path === undefined ? [] : disk.names(path);
  };
  const hasServer = copy.trust !== "local";
  return { label: copy.label, isRemote: false, hasServer, found, find, get: find, names };
}

async function planCopy(definition: Definition, copy: LocalCopy, context: Context): Promise<RepoPlan | undefined> {
  const site = siteOf(copy, context);
  for (const kind of definition.kinds) {
    const layout = await layoutOf(kind);
    const index = await site.find(layout.indexes(definition, context));
    const contents = index
      ? await layout.contents(index, site, definition, context)
      : await layout.contentsWithoutIndex?.(site, definition, context);
    if (contents === undefined) continue;
    if (index && copy.trust === "local" && /^(required|if-present)$/.test(definition.signatures?.index ?? "")) {
      await (await import("../trust/verify-folder.js")).verifyFolder(index, site.found, layout, {
        definition,
        context,
      });
    }
    const source = sourceOf(definition, kind, copy.trust);
    const file = index?.file ?? contents.inputs[0]?.path;
    const { mirrors } = copy;
    const ranking = definition.ranking ?? {};
    return {
      ...contents,
      source,
      signsPackages: signsPackages(definition, copy.trust),
      dist: layout.dist,
      mirrors,
      ranking,
      index: file ? { file } : undefined,
    };
  }
  return undefined;
}

function folderCopy(definition: Definition, given: string, context: Context): LocalCopy {
  const { root } = definition;
  const folder = context.configuredPath(root, given);
  const locate = (path: string): string =>
    root !== undefined && folder !== given
      ? context.disk.inRoot(root, insideFolder(given, path))
      : insideFolder(folder, path);
  return { locate, label: folder, trust: "local", mirrors: [fileUrl(folder)] };
}

async function planFolders(definition: Definition, context: Context): Promise<RepoPlan | undefined> {
  const folders = definition.mirrors.flatMap((url) => pathOfUrl(url) ?? []);
  const copies = folders.map((folder) => folderCopy(definition, folder, context));
  for (const copy of copies.filter(({ label }) => context.disk.isFolder(label))) {
    const plan = await planCopy(definition, copy, context);
    if (plan) return plan;
  }
  if (folders.length < definition.mirrors.length || definition.mirrorList !== undefined) return undefined;
  context.disk.require(copies[0].label);
  const [{ path }] = (await layoutOf(definition.kinds[0])).indexes(definition, context);
  throw new RepoError("NO_INDEX", join(copies[0].label, path), "the repository's index is missing");
}

async function planSystemCopy(definition: Definition, context: Context): Promise<RepoPlan | undefined> {
  const { systemCopy } = definition;
  if (systemCopy === undefined) return undefined;
  const listFile = systemCopy.mirrorList;
  const listed =
    listFile &&
    (await import("../remote/mirror-list.js")).parseMirrorList(context.readText(listFile), listFile, definition.expand);
  const mirrors = [...(listed ? listed.mirrors : []), ...definition.mirrors].filter(isNetworkUrl).map(publicUrl);
  const { locate, trust } = systemCopy;
  const plan = await planCopy(definition, { locate, trust, mirrors, label: urlOf(definition) }, context);
  if (!(plan?.index && "file" in plan.index)) return undefined;
  const copiedAt = Number(context.disk.require(plan.index.file).ctimeMs);
  return (await refreshedAt(definition, context)) > copiedAt ? undefined : plan;
}

/** When `refresh()` last asked the repository's server; 0 if never. */
async function refreshedAt(definition: Definition, context: Context): Promise<number> {
  if (context.options.cache === false) return 0;
  const { readState, stateFile } = await import("../remote/state.js");
  const file = stateFile(definition, context);
  try {
    return context.disk.isFile(file) ? (readState(file)?.checkedAt ?? 0) : 0;
  } catch {
    return 0;
  }
}

function planLooseFiles({ name, kind, dist, input, base, ranking = {} }: LooseFiles, context: Context): RepoPlan {
  const source: Source = { name, kind, url: fileUrl(input.path), trust: "local" };
  const index = context.disk.stat(input.path)?.isFile() ? { file: input.path } : undefined;
  return { source, dist, inputs: [input], mirrors: [fileUrl(base)], ranking, index };
}

/** A repository's plan, and whether its server had news. */
export interface Planned {
  readonly plan: RepoPlan;
  readonly status: "updated" | "unchanged" | "local";
}

async function planDefinition(definition: Definition, context: Context, force: boolean): Promise<Planned | undefined> {
  const plan =
    (await planFolders(definition, context)) ?? (force ? undefined : await planSystemCopy(definition, context));
  if (plan) return { plan, status: "local" };
  const hasSystemTool = !force && (definition.systemCopy !== undefined || definition.isLeftOut === true);
  if (hasSystemTool && definition.isLeftOut && (await refreshedAt(definition, context)) === 0) {
    context.warn(`${urlOf(definition)}: "${definition.name}" is left out, since its metadata was never downloaded`);
    return undefined;
  }
  // Like the system's own copy, one from `refresh()` is used as it is.
  const maxAge = force ? 0 : (context.options.maxAge ?? (hasSystemTool ? Infinity : (definition.maxAge ?? 0)));
  const { planRemote } = await import("../remote/plan-remote.js");
  try {
    return await planRemote(definition, maxAge, context);
  } catch (error) {
    if (codeOf(error) !== "INDEX_OUTDATED") throw error;
    // As apt does, go on with the newer index that is here.
    const copy = await planSystemCopy(definition, context);
    const kept: Planned = copy ? { plan: copy, status: "unchanged" } : await planRemote(definition, Infinity, context);
    context.warn(`${urlOf(definition)}: the server offers an older index than before, so the newer one is kept`);
    return kept;
  }
}

/** Finds or fetches a repository's metadata; undefined if it is skipped. `force` asks the server in any case. */
export async function planRepository(entry: Entry, context: Context, force = false): Promise<Planned | undefined> {
  if (!isDefinition(entry)) return { plan: planLooseFiles(entry, context), status: "local" };
  try {
    return await planDefinition(entry, context, force);
  } catch (error) {
    const isMissing = ["NO_INDEX", "FILE_NOT_FOUND"].includes(codeOf(error));
    if (!entry.skipIfUnavailable || !(isMissing || isTransferError(error))) throw error;
    context.warn(`"${entry.name}" is left out: ${(error as Error).message}`);
    return undefined;
  }
}

/** Plans repositories side by side. Of several failures, that of the first repository is thrown. */
export async function planRepositories(entries: readonly Entry[], context: Context, force = false): Promise<Planned[]> {
  const results = await Promise.allSettled(entries.map((entry) => planRepository(entry, context, force)));
  return results.flatMap((result) => {
    if (result.status === "rejected") throw result.reason;
    return result.value ?? [];
  });
}
