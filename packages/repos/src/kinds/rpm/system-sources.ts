import { createHash } from "node:crypto";
import { join } from "node:path";
import { type Definition, type Entry, isDefinition, type SystemCopy } from "../../definition.js";
import { insideFolder } from "../../file-access.js";
import type { Context } from "../../plan/context.js";
import type { KeyFile } from "../../trust/keys.js";
import { importedKeys } from "./imported-keys.js";
import { readRepoFiles } from "./repo-file.js";

const DNF_FOLDERS = ["etc/yum.repos.d", "etc/yum/repos.d", "etc/distro.repos.d", "usr/share/dnf5/repos.d"];
const ZYPPER_FOLDER = "etc/zypp/repos.d";
const DNF_CACHES = ["var/cache/libdnf5", "var/cache/dnf"];
const ZYPPER_CACHE = "var/cache/zypp/raw";

/** dnf's folders for a repository: first those named after its present URL, then the newest. */
function dnfFolders({ name, mirrors, mirrorList }: Definition, context: Context): string[] {
  const digest = createHash("sha256").update(mirrorList ?? mirrors[0]);
  const exact = `${name}-${digest.digest("hex").slice(0, 16)}`;
  const folders = DNF_CACHES.flatMap((cache) =>
    context.disk
      .names(context.inRoot(cache))
      .filter((one) => one.replace(/-[\da-f]{16}$/, "") === name)
      .map((one) => join(cache, one)),
  );
  const rank = (folder: string): number =>
    Number(context.disk.stat(context.inRoot(join(folder, "repodata/repomd.xml")))?.mtimeMs ?? 0);
  return folders.sort((a, b) => Number(b.endsWith(exact)) - Number(a.endsWith(exact)) || rank(b) - rank(a));
}

function copyOf(definition: Definition, context: Context): SystemCopy | undefined {
  const { zypp } = context.options.tuning ?? {};
  const raw = join(zypp ? zypp.metadata : ZYPPER_CACHE, definition.name.replaceAll("/", "_"));
  const folders = zypp ? [raw, ...dnfFolders(definition, context)] : [...dnfFolders(definition, context), raw];
  for (const folder of folders) {
    const locate = (path: string): string => context.inRoot(insideFolder(`/${folder}`, path));
    const first = (...paths: string[]): string | undefined => paths.map(locate).find((at) => context.disk.isFile(at));
    if (!first("repodata/repomd.xml", "content")) continue;
    const { isWaived, index } = definition.signatures ?? {};
    const wasChecked = folder === raw && first("repodata/repomd.xml.asc", "content.asc");
    const trust = isWaived ? "none" : index === "required" || wasChecked ? "index" : "packages";
    return { locate, trust, mirrorList: first("metalink.xml", "mirrorlist") };
  }
  return undefined;
}

/** The manager in charge has its own repositories. The other's count only if it has none. */
async function listedRepositories(context: Context): Promise<Entry[]> {
  const { zypp, repoFolders } = context.options.tuning ?? {};
  const own = zypp && (await (await import("./zypp-sources.js")).zyppRepositories(zypp, context));
  if (own) return own;
  const filesIn = (folders: readonly string[]): string[] =>
    folders.flatMap((folder) => context.filesInRoot(folder, /\.repo$/));
  const dnfs = filesIn(repoFolders ?? DNF_FOLDERS);
  const zyppers = zypp === false && dnfs.length > 0 ? [] : filesIn([ZYPPER_FOLDER]);
  // One folder may be a link to another.
  return readRepoFiles(
    [...context.filesInRoot("etc/dnf", /^dnf\.conf$/), ...new Set([...dnfs, ...zyppers])],
    context,
    true,
  );
}

/** The repositories of dnf and zypper, with the metadata that they have downloaded. */
export async function rpmRepositories(context: Context): Promise<Entry[]> {
  const trusted = context.filesInRoot("usr/lib/rpm/gnupg/keys", /\.asc$/);
  let reading: Promise<KeyFile[]> | undefined;
  const imported = (): Promise<KeyFile[]> => {
    reading ??= importedKeys(context);
    return reading;
  };
  return (await listedRepositories(context)).map((entry) => {
    if (!isDefinition(entry)) return entry;
    const keys = { ...entry.keys, files: [...(entry.keys?.files ?? []), ...trusted], imported };
    return { ...entry, keys, systemCopy: copyOf(entry, context) };
  });
}
