import { createHash } from "node:crypto";
import { join } from "node:path";
import type { Definition } from "../../definition.js";
import type { Context } from "../../plan/context.js";
import { readApkRepositories } from "./sources.js";

const CACHES = ["etc/apk/cache", "var/cache/apk"];

/** apk's repositories, with its keys and the indexes that it has downloaded. */
export function apkRepositories(context: Context): Definition[] {
  const files = [
    ...context.filesInRoot("etc/apk", /^repositories$/),
    ...context.filesInRoot("etc/apk/repositories.d", /\.list$/),
  ];
  const keys = { files: context.filesInRoot("etc/apk/keys", /^[^.]/) };
  return readApkRepositories(files, context).map((definition) => {
    const name = `APKINDEX.${createHash("sha1").update(definition.address).digest("hex").slice(0, 8)}.tar.gz`;
    const file = CACHES.map((cache) => context.inRoot(join(cache, name))).find((path) => context.disk.isFile(path));
    return { ...definition, keys, systemCopy: file === undefined ? undefined : { locate: () => file, trust: "index" } };
  });
}
