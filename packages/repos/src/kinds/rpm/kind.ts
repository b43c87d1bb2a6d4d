import { basename, dirname, join } from "node:path";
import { loadRpmFiles } from "@solvkit/readers/node";
import { type Definition, localRepository } from "../../definition.js";
import type { Context } from "../../plan/context.js";
import type { Recognised, RepositoryKind, UrlPath } from "../kind.js";
import { rpmInputs } from "./database.js";
import { RPM_FILE } from "./file-name.js";

function inFolder(folder: string, { disk }: Context): Definition[] {
  const has = (name: string): boolean => disk.isFile(join(folder, name));
  if (disk.names(folder).includes("repodata")) return [localRepository("rpm-md", folder)];
  if (basename(folder) === "repodata" && has("repomd.xml")) return [localRepository("rpm-md", dirname(folder))];
  return has("content") ? [localRepository("susetags", folder)] : [];
}

function atUrl({ path }: UrlPath): Recognised | undefined {
  const base = path.replace(/\/repodata(\/repomd\.xml)?$/, "");
  return base === path ? undefined : { base, kinds: ["rpm-md"] };
}

/** The repositories of dnf and zypper. */
export const RPM_KIND: RepositoryKind = {
  layouts: ["rpm-md", "susetags"],
  packageFile: RPM_FILE,
  listFile: /\.repo$/i,
  readList: async (path, context) => (await import("./repo-file.js")).readRepoFiles([path], context),
  inFolder,
  atUrl,
  readPackageFiles: loadRpmFiles,
  moduleChoice: async (context) => (await import("./modules.js")).moduleState(context),
  complete: async (filled, context) => (await import("./complete.js")).completeRpmPool(filled, context),
  verifyPackage: async (...given) => (await import("./signature.js")).verifyRpm(...given),
  signaturesIn: async (path) => (await import("./signature.js")).rpmSignaturePackets(path),
  indexWriter: async () => (await import("./write-index.js")).RPM_INDEX,
  system: {
    configuration: ["etc/yum.repos.d", "etc/zypp/repos.d", "etc/dnf"],
    installed: rpmInputs,
    repositories: async (context) => (await import("./system-sources.js")).rpmRepositories(context),
  },
};
