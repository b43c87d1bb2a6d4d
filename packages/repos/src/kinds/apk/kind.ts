import { join, posix } from "node:path";
import { type Definition, localRepository } from "../../definition.js";
import { readWhole } from "../../file-access.js";
import type { Context } from "../../plan/context.js";
import type { Input } from "../../plan/plan.js";
import { filesWithContent } from "../databases.js";
import type { Recognised, RepositoryKind, UrlPath } from "../kind.js";
import { APK_INDEXES, indexPaths } from "./layout.js";

const APK_DATABASES = ["lib/apk/db/installed", "usr/lib/apk/db/installed", "var/lib/apk/db/installed"];

function apkInputs(context: Context): Input[] {
  return filesWithContent(APK_DATABASES, context)
    .slice(0, 1)
    .map((path) => ({ reader: "detected", path }));
}

function inFolder(folder: string, context: Context): Definition[] {
  const hasIndex = indexPaths(context.archs("apk")[0]).some((path) => context.disk.isFile(join(folder, path)));
  return hasIndex ? [localRepository("apk", folder)] : [];
}

function atUrl({ path, file }: UrlPath): Recognised | undefined {
  const base = posix.dirname(path);
  if (file.endsWith(".adb")) return { base, kinds: ["apk"], indexName: file };
  return file === APK_INDEXES.v2 ? { base, kinds: ["apk"] } : undefined;
}

/** apk's repositories. */
export const APK_KIND: RepositoryKind = {
  layouts: ["apk"],
  packageFile: /\.apk$/,
  listFile: /^repositories$/,
  readList: async (path, context) => (await import("./sources.js")).readApkRepositories([path], context),
  readLine: async (text, context) =>
    /^(@\S+\s+\S|(v2|v3|ndx)\s+(@|\/|\w+:\/))/.test(text)
      ? (await import("./sources.js")).readApkLine(text, context)
      : undefined,
  inFolder,
  atUrl,
  variesWithArch: () => true,
  control: {
    checksumOf: (solvable) => solvable.lookupChecksum("solvable:hdrid"),
    verify: async (path, checksum, label) =>
      (await import("./signature.js")).verifyApkPackage(readWhole(path), checksum, label),
  },
  indexWriter: async () => (await import("./write-index.js")).APK_INDEX,
  system: {
    configuration: ["etc/apk"],
    installed: apkInputs,
    archFile: "etc/apk/arch",
    repositories: async (context) => (await import("./system-sources.js")).apkRepositories(context),
  },
};
