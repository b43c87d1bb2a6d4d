import { join } from "node:path";
import type { Repo } from "@solvkit/core";
import { IoError, joinInside, readUnpacked } from "@solvkit/io";
import { type Load, loadIntoAsync, type ReadOptions, type ReadResult } from "../common/load.js";
import { addContent } from "../susetags/content.js";
import { DEFAULT_LAYOUT, parseSusetagsContent } from "../susetags/content-lines.js";
import { susetagsParser } from "../susetags/packages.js";
import { type SusetagsChoice, susetagsParts } from "../susetags/parts.js";
import { namesIn } from "./disk.js";
import { statIfThere } from "./stat-if-there.js";
import { streamFile } from "./stream-file.js";

/** The options of `loadSusetagsRepository()`. */
export interface SusetagsRepositoryOptions extends Omit<ReadOptions, "file">, SusetagsChoice {}

/** Reads `content`, if there is one, and returns the folder of the metadata. */
async function addContentFile(load: Load, folder: string): Promise<string> {
  const file = join(folder, "content");
  if (statIfThere(file) === undefined) {
    const usual = join(folder, DEFAULT_LAYOUT.descrDir);
    return statIfThere(usual) ? usual : folder;
  }
  const content = await readUnpacked(file, { signal: load.options.signal });
  const { descrDir } = parseSusetagsContent(content, { file });
  addContent(load.forFile(file), content);
  return /^\.\/?$/.test(descrDir) ? folder : joinInside(folder, descrDir);
}

/** Adds the product, packages and patterns of a repository, all or none. */
export function loadSusetagsRepository(
  repo: Repo,
  folder: string,
  options: SusetagsRepositoryOptions,
): Promise<ReadResult> {
  return loadIntoAsync(repo, options, async (load) => {
    const descr = await addContentFile(load, folder);
    const parts = susetagsParts(namesIn(descr), options);
    if (parts[0]?.kind !== "packages") {
      throw new IoError("FILE_NOT_FOUND", 'this susetags folder has no file "packages"', { path: descr });
    }
    for (const { name, kind, language } of parts) {
      await streamFile(load, join(descr, name), (part) =>
        susetagsParser(part, {
          extend: kind !== "packages" && kind !== "patterns",
          // The packages have no other untranslated text than this.
          language: load.native && language === "en" ? undefined : language,
        }),
      );
    }
  });
}

/** Whether a folder is a repository or its metadata folder. `content` and `packages` may as well be subfolders. */
export function holdsSusetags(folder: string): boolean {
  const [first] = susetagsParts(namesIn(folder));
  const files = ["content", ...(first?.kind === "packages" ? [first.name] : [])];
  const isFile = (name: string): boolean => statIfThere(join(folder, name))?.isFile() === true;
  return files.some(isFile) || statIfThere(join(folder, DEFAULT_LAYOUT.descrDir)) !== undefined;
}
