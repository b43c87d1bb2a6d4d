import type { Definition, Entry } from "../../definition.js";
import { filesBelow } from "../../files-below.js";
import type { Context } from "../../plan/context.js";
import { pathOfUrl } from "../../urls.js";
import { RPM_FILE } from "./file-name.js";

/** The first of a repository's folders that is on this machine. */
function folderOf({ mirrors, root }: Definition, context: Context): string | undefined {
  return mirrors
    .flatMap((url) => pathOfUrl(url) ?? [])
    .map((path) => context.configuredPath(root, path))
    .find((path) => context.disk.stat(path)?.isDirectory());
}

/**
 * zypper's `plaindir`: a folder of packages without an index. zypper goes by what the folder holds, whatever its `type`
 * says. Undefined if the repository has an index, or no folder on this machine.
 */
export function plaindirOf(definition: Definition, context: Context): Entry[] | undefined {
  const folder = folderOf(definition, context);
  if (folder === undefined || context.disk.names(folder).some((name) => /^(repodata|content)$/.test(name))) {
    return undefined;
  }
  const { name, ranking } = definition;
  const members = filesBelow(folder, context).filter((file) => RPM_FILE.test(file));
  const input = { reader: "packages", path: folder, members } as const;
  return members.length > 0 ? [{ name, kind: "packages", dist: "rpm", input, base: folder, ranking }] : [];
}
