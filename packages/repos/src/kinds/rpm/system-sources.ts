import { createHash } from "node:crypto";
import { join } from "node:path";
import type { Definition, SystemCopy } from "../../definition.js";
import { insideFolder } from "../../file-access.js";
import type { Context } from "../../plan/context.js";
import { readRepoFiles } from "./repo-file.js";

const REPO_FOLDERS = ["etc/yum.repos.d", "etc/distro.repos.d", "etc/zypp/repos.d"];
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
  const folders = [...dnfFolders(definition, context), join(ZYPPER_CACHE, definition.name.replaceAll("/", "_"))];
  for (const folder of folders) {
    const locate = (path: string): string => context.inRoot(insideFolder(`/${folder}`, path));
    const first = (...paths: string[]): string | undefined => paths.map(locate).find((at) => context.disk.isFile(at));
    if (!first("repodata/repomd.xml", "content")) continue;
    const { isWaived, index } = definition.signatures ?? {};
    const wasChecked = folder.startsWith(ZYPPER_CACHE) && first("repodata/repomd.xml.asc", "content.asc");
    const trust = isWaived ? "none" : index === "required" || wasChecked ? "index" : "packages";
    return { locate, trust, mirrorList: first("metalink.xml", "mirrorlist") };
  }
  return undefined;
}

/** The repositories of dnf and zypper, with the metadata that they have downloaded. */
export function rpmRepositories(context: Context): Definition[] {
  const files = [
    ...context.filesInRoot("etc/dnf", /^dnf\.conf$/),
    // One folder may be a link to another.
    ...new Set(REPO_FOLDERS.flatMap((folder) => context.filesInRoot(folder, /\.repo$/))),
  ];
  const trusted = context.filesInRoot("usr/lib/rpm/gnupg/keys", /\.asc$/);
  return readRepoFiles(files, context).map((definition) => ({
    ...definition,
    keys: { ...definition.keys, files: [...(definition.keys?.files ?? []), ...trusted] },
    systemCopy: copyOf(definition, context),
  }));
}
