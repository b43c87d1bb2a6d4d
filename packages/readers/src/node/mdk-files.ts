import { join } from "node:path";
import type { Repo } from "@solvkit/core";
import { IoError } from "@solvkit/io";
import { loadIntoAsync, type ReadOptions, type ReadResult } from "../common/load.js";
import { mediaInfoParser } from "../mdk/media-info.js";
import { synthesisParser } from "../mdk/synthesis.js";
import { namesIn } from "./disk.js";
import { statIfThere } from "./stat-if-there.js";
import { streamFile } from "./stream-file.js";

/** The options of `loadMdkRepository()`. */
export interface MdkRepositoryOptions extends Omit<ReadOptions, "file"> {
  /** Read `files.xml`. Default true. */
  readonly fileLists?: boolean;
}

/** Adds the packages of a medium, with `info.xml` and `files.xml` where they are there, all or none. */
export function loadMdkRepository(repo: Repo, folder: string, options: MdkRepositoryOptions): Promise<ReadResult> {
  return loadIntoAsync(repo, options, async (load) => {
    const nested = join(folder, "media_info");
    const metadata = statIfThere(nested) ? nested : folder;
    const names = namesIn(metadata);
    const find = (plain: string): string | undefined =>
      names.find((name) => name.replace(/\.(cz|gz|lzma|xz|zst|bz2)$/, "") === plain);
    const synthesis = find("synthesis.hdlist");
    if (synthesis === undefined) {
      throw new IoError("FILE_NOT_FOUND", 'this folder has no file "synthesis.hdlist.cz"', { path: metadata });
    }
    await streamFile(load, join(metadata, synthesis), synthesisParser);
    for (const name of [find("info.xml"), options.fileLists === false ? undefined : find("files.xml")]) {
      if (name !== undefined) await streamFile(load, join(metadata, name), mediaInfoParser);
    }
  });
}
