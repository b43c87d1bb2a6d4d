import type { Repo } from "@solvkit/core";
import { type ReadOptions, type ReadResult, Reporter } from "../common/load.js";
import { paths } from "./disk.js";
import type { FileHead, FolderRow, FormatRow, OpenFile } from "./format-row.js";

function hasRoot(...roots: string[]): (head: FileHead) => boolean {
  return ({ xmlRoot }) => roots.includes(xmlRoot ?? "");
}

async function loadPackages(repo: Repo, { stream }: OpenFile, options: ReadOptions): Promise<ReadResult> {
  return (await import("../rpm-md/packages.js")).streamRpmMd(repo, stream, options);
}

/** Takes the repository's folder or its `repodata`. */
async function loadRepository(repo: Repo, folder: string, options: ReadOptions): Promise<ReadResult> {
  return (await import("./rpm-md-repository.js")).loadRpmMdRepository(repo, folder, options);
}

/** The files of rpm-md. */
export const RPM_MD_FILES = [
  { format: "rpm-md-primary", dist: "rpm", matches: hasRoot("metadata", "patterns", "pattern"), load: loadPackages },
  {
    format: "rpm-md-extension",
    dist: "rpm",
    matches: hasRoot("filelists", "filelists-ext", "otherdata", "susedata"),
    load: async (repo, file, options) => {
      if (repo.size > 0) return loadPackages(repo, file, options);
      throw new Reporter(options).error(
        "WRONG_FORMAT",
        "this only adds to the packages of a primary file; read that first",
      );
    },
  },
  {
    format: "rpm-md-repomd",
    dist: "rpm",
    matches: hasRoot("repomd"),
    load: async (repo, { path }, options) => {
      if (paths().basename(path) === "repomd.xml") return loadRepository(repo, paths().dirname(path), options);
      throw new Reporter(options).error("WRONG_FORMAT", "this is the index of a repository; name its folder instead");
    },
  },
  {
    format: "rpm-md-suseinfo",
    dist: "rpm",
    matches: hasRoot("suseinfo"),
    load: async (repo, { stream }, options) =>
      (await import("../rpm-md/repomd.js")).readRepomd(repo, await stream.readAll(), options),
  },
  {
    format: "rpm-md-updateinfo",
    dist: "rpm",
    matches: hasRoot("updates"),
    load: async (repo, { stream }, options) =>
      (await import("../rpm-md/updateinfo.js")).streamUpdateinfo(repo, stream, options),
  },
  {
    format: "rpm-md-deltainfo",
    dist: "rpm",
    matches: hasRoot("deltainfo", "prestodelta"),
    load: async (repo, { stream }, options) =>
      (await import("../rpm-md/deltainfo.js")).streamDeltainfo(repo, stream, options),
  },
  {
    format: "rpm-md-comps",
    dist: "rpm",
    matches: hasRoot("comps"),
    load: async (repo, { stream }, options) =>
      (await import("../rpm-md/comps.js")).readComps(repo, await stream.readAll(), options),
  },
  {
    format: "rpm-md-modules",
    dist: "rpm",
    matches: ({ text }) => /^document:\s*["']?modulemd/m.test(text),
    load: async (repo, { stream }, options) =>
      (await import("../rpm-md/modules-yaml.js")).readModules(repo, await stream.readAll(), options),
  },
] as const satisfies readonly FormatRow[];

/** The folder of an rpm-md repository. */
export const RPM_MD_FOLDERS = [
  {
    format: "rpm-md-repository",
    dist: "rpm",
    matches: (_path, names) => names.includes("repodata") || names.includes("repomd.xml"),
    load: loadRepository,
  },
] as const satisfies readonly FolderRow[];
