import { join } from "node:path";
import { ID_EMPTY, storeOf } from "@solvkit/core/internal";
import { loadDebFiles } from "@solvkit/readers/node";
import { type Definition, localRepository } from "../../definition.js";
import type { Context } from "../../plan/context.js";
import type { Input } from "../../plan/plan.js";
import { decoded } from "../../urls.js";
import { filesWithContent } from "../databases.js";
import type { FilledPool, Recognised, RepositoryKind, UrlPath } from "../kind.js";

function dpkgInputs(context: Context): Input[] {
  const parts = context.filesInRoot("var/lib/dpkg/status.d", /^(?!\.)(?!.*\.(md5sums|list|conffiles)$)/);
  return [...filesWithContent(["var/lib/dpkg/status"], context), ...parts].map((path) => ({ reader: "deb", path }));
}

function debianSuites(folder: string, { disk }: Context): Definition[] {
  const dists = join(folder, "dists");
  const seen = new Set<bigint>();
  const suites = disk.names(dists).filter((name) => {
    // `stable` is usually a link to another suite.
    const stats = disk.stat(join(dists, name));
    return stats?.isDirectory() && !seen.has(stats.ino) && seen.add(stats.ino);
  });
  return suites.map((suite) => localRepository("deb", folder, { name: suite, suite, isListed: suites.length > 1 }));
}

function inFolder(folder: string, context: Context): Definition[] {
  if (context.disk.names(folder).includes("dists")) return debianSuites(folder, context);
  const [, archive, suite] = /^(.*)\/dists\/(.+)$/.exec(folder) ?? [];
  const hasRelease = (): boolean => ["InRelease", "Release"].some((name) => context.disk.isFile(join(folder, name)));
  return suite && !/binary-[^/]+$/.test(suite) && hasRelease()
    ? [localRepository("deb", archive, { name: suite, suite })]
    : [];
}

const ARCH_FILE = "var/lib/dpkg/arch";

function atUrl({ path, isMetadata }: UrlPath): Recognised | undefined {
  if (isMetadata) return undefined;
  const bare = path.replace(/\/(In)?Release$/, "");
  const [, archive, suite] = /^(.*)\/dists\/(.+)$/.exec(bare) ?? [];
  if (suite) return { base: archive, kinds: ["deb"], suite: decoded(suite) };
  return bare === path ? undefined : { base: bare, kinds: ["deb"] };
}

/** Unless a root lists its architectures, those of the installed packages are taken for the ones that dpkg accepts. */
async function acceptInstalledArchs({ pool, plan }: FilledPool, context: Context): Promise<undefined> {
  const { isNative, root, options } = context;
  if (options.tuning?.foreignArchs || (root && context.textInRoot(ARCH_FILE).trim() !== "")) return;
  const store = storeOf(pool);
  const ids = new Set(isNative ? store.installedIds().map((p) => store.solvables.arch[p]) : []);
  const named = [...ids].filter((arch) => arch !== store.noarch && arch > ID_EMPTY);
  const accepted = new Set([...plan.archs, ...named.map((arch) => store.strings.text(arch))]);
  if (accepted.size > plan.archs.length) pool.archPolicy = [...accepted].join(":");
}

/** apt's repositories. */
export const DEB_KIND: RepositoryKind = {
  layouts: ["deb"],
  packageFile: /\.deb$/,
  listFile: /\.(list|sources)$/i,
  readList: async (path, context) => (await import("./sources.js")).readAptSources([path], context),
  readLine: async (text, context) =>
    /^\s*deb(-src)?\s+(\[|\S+:)/.test(text) ? (await import("./sources.js")).readAptLine(text, context) : undefined,
  inFolder,
  atUrl,
  variesWithArch: ({ suite = "" }) => suite.includes("$(ARCH)"),
  readPackageFiles: loadDebFiles,
  complete: acceptInstalledArchs,
  indexWriter: async () => (await import("./write-index.js")).DEB_INDEX,
  system: {
    configuration: ["etc/apt"],
    installed: dpkgInputs,
    archFile: ARCH_FILE,
    repositories: async (context) => (await import("./system-sources.js")).aptRepositories(context),
  },
};
