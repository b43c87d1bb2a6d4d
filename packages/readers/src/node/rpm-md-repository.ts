import type { Repo } from "@solvkit/core";
import { checkChoice } from "@solvkit/core/internal";
import { joinInside } from "@solvkit/io";
import { type Load, loadIntoAsync, type ReadOptions, type ReadResult } from "../common/load.js";
import { MODULES_KEY } from "../rpm-md/module-data.js";
import { rpmMdParser } from "../rpm-md/packages.js";
import { type RepomdPart, storeRepomd } from "../rpm-md/repomd.js";
import { kindAt, paths } from "./disk.js";
import { addFileListStub } from "./file-list-stubs.js";
import { readWholeFile, streamFile } from "./stream-file.js";

/** The names that `repomd.xml` may give each part, best first. Parts are read in this order. */
const PART_TYPES = {
  primary: ["primary", "primary_zck"],
  filelists: ["filelists", "filelists_zck", "filelists-ext"],
  other: ["other", "other_zck"],
  susedata: ["susedata", "susedata_zck"],
  suseinfo: ["suseinfo", "suseinfo_zck"],
  updateinfo: ["updateinfo", "updateinfo_zck"],
  deltainfo: ["deltainfo", "prestodelta", "deltainfo_zck", "prestodelta_zck"],
  comps: ["group", "group_gz", "group_xz", "group_zst", "group_bz2", "group_zck"],
  modules: ["modules", "modules_zck"],
} as const;

/** A part of an rpm-md repository. */
export type RpmMdPart = keyof typeof PART_TYPES;

/** Options of `loadRpmMdRepository()`. */
export interface RpmMdRepositoryOptions extends ReadOptions {
  /**
   * The parts to read besides primary, where the repository has them. Default: `modules` under the native policy,
   * none under libsolv's. File lists that are not named here are read when they are first needed.
   */
  readonly parts?: readonly RpmMdPart[];
  /** The translations of `susedata` to read with it, such as `de`. */
  readonly languages?: readonly string[];
  /** The most bytes that one file may unpack to. Default: 2 GiB. */
  readonly maxSize?: number;
}

/** The files of a repository on disk. */
class RepositoryFiles {
  private readonly repodata: string;
  private readonly listed: readonly RepomdPart[];

  constructor(repodata: string, listed: readonly RepomdPart[]) {
    this.repodata = repodata;
    this.listed = listed;
  }

  /** The first listed variant that is there, else the first listed. */
  find(types: readonly string[]): string | undefined {
    const files = types
      .flatMap((type) => this.listed.filter((part) => part.type === type))
      .map((part) => this.pathOf(part));
    return files.find((file) => kindAt(file) !== undefined) ?? files[0];
  }

  private pathOf({ location }: RepomdPart): string {
    const { basename, join, resolve } = paths();
    if (basename(resolve(this.repodata)) === "repodata") return joinInside(join(this.repodata, ".."), location);
    return joinInside(this.repodata, location.replace(/^repodata\//, ""));
  }
}

async function readPart(load: Load, part: RpmMdPart, path: string, maxSize: number | undefined): Promise<void> {
  if (part === "suseinfo") await readWholeFile(load, path, storeRepomd, maxSize);
  else if (part === "comps") await readWholeFile(load, path, (await import("../rpm-md/comps.js")).storeComps, maxSize);
  else if (part === "modules") {
    await readWholeFile(load, path, (await import("../rpm-md/modules-yaml.js")).storeModules, maxSize);
  } else if (part === "updateinfo") {
    const { updateinfoParser } = await import("../rpm-md/updateinfo.js");
    await streamFile(load, path, (file) => updateinfoParser(file, { markRetracted: load.native }), maxSize);
  } else if (part === "deltainfo") {
    await streamFile(load, path, (await import("../rpm-md/deltainfo.js")).deltainfoParser, maxSize);
  } else await streamFile(load, path, rpmMdParser, maxSize);
}

export async function loadRpmMdRepository(
  repo: Repo,
  folder: string,
  options: RpmMdRepositoryOptions,
): Promise<ReadResult> {
  const { join } = paths();
  const { parts = repo.pool.policy === "native" ? ["modules"] : [], languages = [], maxSize } = options;
  const allParts = Object.keys(PART_TYPES) as RpmMdPart[];
  for (const part of parts) checkChoice("part of a repository", part, allParts);
  const isRepodata = kindAt(join(folder, "repodata")) === undefined && kindAt(join(folder, "repomd.xml")) !== undefined;
  const repodata = isRepodata ? folder : join(folder, "repodata");
  const index = join(repodata, "repomd.xml");
  let fileLists: string | undefined;
  const result = await loadIntoAsync(repo, options, async (load) => {
    const files = new RepositoryFiles(repodata, (await readWholeFile(load, index, storeRepomd, maxSize)).parts);
    if (!files.find(PART_TYPES.primary)) throw load.forFile(index).error("MALFORMED", "no primary file is listed");
    if (!parts.includes("filelists")) fileLists = files.find(PART_TYPES.filelists);
    for (const part of allParts) {
      const path = part === "primary" || parts.includes(part) ? files.find(PART_TYPES[part]) : undefined;
      if (path !== undefined) await readPart(load, part, path, maxSize);
    }
    for (const language of parts.includes("susedata") ? languages : []) {
      const path = files.find([`susedata.${language}`]);
      if (path !== undefined) await streamFile(load, path, (file) => rpmMdParser(file, language), maxSize);
    }
  });
  if (fileLists !== undefined) await addFileListStub(repo, fileLists, options);
  if (parts.includes("modules") && repo.pool.repos.some((one) => one.meta.lookupStr(MODULES_KEY) !== undefined)) {
    (await import("../rpm-md/module-filter.js")).applyModules(repo.pool);
  }
  return result;
}
