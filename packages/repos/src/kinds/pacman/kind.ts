import { posix } from "node:path";
import { type Definition, localRepository } from "../../definition.js";
import type { Context } from "../../plan/context.js";
import type { RepositoryKind } from "../kind.js";
import { pacmanInputs } from "./database.js";

const PACMAN_DATABASE = /^(?!(Packages|Index)\.db$)(.+)\.db(\.tar(\.(?!sig$|old$)\w+)?)?$/;

function pacmanDatabases(folder: string, { disk }: Context): Definition[] {
  const databases = new Map<string, string>();
  for (const file of disk.names(folder)) {
    const name = PACMAN_DATABASE.exec(file)?.[2];
    if (name !== undefined && !databases.has(name)) databases.set(name, file);
  }
  return [...databases].map(([name, indexName]) => localRepository("pacman", folder, { name, indexName }));
}

/** pacman's repositories. */
export const PACMAN_KIND: RepositoryKind = {
  layouts: ["pacman"],
  packageFile: /\.pkg\.tar(\.(?!sig$)\w+)?$/,
  listFile: /\.conf$/i,
  readList: async (path, context) => (await import("./pacman-conf.js")).readPacmanConf(path, context),
  inFolder: pacmanDatabases,
  atUrl: ({ path, file }) =>
    /\.(db|files)(\.tar\.\w+)?$/.test(file)
      ? { base: posix.dirname(path), kinds: ["pacman"], indexName: file }
      : undefined,
  hasNamedIndex: true,
  ranksByOrder: true,
  async complete({ pool, plan }, { options }) {
    // With `Architecture`, x86_64 does not take i686 along.
    const configured = options.tuning?.archs ?? plan.repos.flatMap(({ ranking }) => ranking.archs ?? []);
    if (configured.length > 0 && plan.archs.length === 1) pool.archPolicy = plan.archs[0];
    return undefined;
  },
  indexWriter: async () => (await import("./write-index.js")).PACMAN_INDEX,
  system: {
    configuration: ["etc/pacman.conf"],
    installed: pacmanInputs,
    repositories: async (context) => (await import("./system-sources.js")).pacmanRepositories(context),
  },
};
