import type { Repo } from "@solvkit/core";
import {
  type Load,
  loadInto,
  loadIntoAsync,
  type ReadInput,
  type ReadOptions,
  type ReadResult,
} from "../common/load.js";
import { quote } from "../common/read-error.js";
import { decodeText } from "../common/text.js";
import { ArchPackage } from "./arch-package.js";

/** A file of a pacman database, such as `zlib-1.3-1/desc`. The entries of `readTar()` fit. */
export interface ArchDatabaseFile {
  readonly name: string;
  readonly data: ReadInput;
}

/** The options of {@link readArchDatabase}. */
export interface ArchDatabaseOptions extends ReadOptions {
  /** Whether this is the database of installed packages. Default: a sync database. */
  readonly installed?: boolean;
}

const PART = /^(?:\.\/)?(.+)\/(desc|depends|files)$/;

/** The usual tags by their line. Looking one up is quicker than cutting it out. */
const TAGS = new Map(
  "FILENAME NAME BASE VERSION DESC CSIZE ISIZE MD5SUM SHA256SUM PGPSIG URL LICENSE ARCH BUILDDATE PACKAGER DEPENDS"
    .split(" ")
    .map((tag) => [`%${tag}%`, tag]),
);

const STRICT_UTF8 = new TextDecoder("utf-8", { fatal: true });

/** A database has thousands of small files, so clean ones skip the set-up of the general decoder. */
function textOf(input: ReadInput, load: Load): string {
  try {
    const text = typeof input === "string" ? input : STRICT_UTF8.decode(input);
    if (!text.includes("\0") && !text.includes("\r")) return text;
  } catch {
    // It is not UTF-8.
  }
  return decodeText(input, load);
}

function readSections(load: Load, target: ArchPackage, input: ReadInput): void {
  const lines = textOf(input, load).split("\n");
  let tag = "";
  let isFirst = false;
  load.options.signal?.throwIfAborted();
  for (let line = 1; line <= lines.length; line++) {
    const given = lines[line - 1];
    const text = given.trim();
    if (text === "") tag = "";
    // A list of files may hold any name, but elsewhere a tag starts a section even if no empty line came before.
    else if (text[0] === "%" && tag !== "FILES" && (TAGS.has(text) || /^%\w+%$/.test(text))) {
      tag = TAGS.get(text) ?? text.slice(1, -1).toUpperCase();
      isFirst = true;
    } else if (tag === "") throw load.error("MALFORMED", `expected a %TAG% but found ${quote(text)}`, { line });
    else {
      target.add(load, tag, tag === "FILES" ? given : text, line, isFirst);
      isFirst = false;
    }
  }
}

interface Folder {
  readonly target: ArchPackage;
  readonly parts: string[];
  /** The load of its `desc`, for errors. */
  readonly load: Load;
}

/** Joins the files of each package's folder, in whatever order they come. */
class DatabaseReader {
  private readonly load: Load;
  private readonly folders: Folder[] = [];
  private readonly byName = new Map<string, Folder>();
  private stranger: string | undefined;

  constructor(load: Load) {
    this.load = load;
  }

  add({ name, data }: ArchDatabaseFile): void {
    const [, folderName, part] = PART.exec(name) ?? [];
    if (part === undefined) {
      if (data.length > 0) this.stranger ??= name;
      return;
    }
    let folder = this.byName.get(folderName);
    if (folder === undefined || folder.parts.includes(part)) {
      folder = { target: new ArchPackage(this.load), parts: [], load: this.loadOf(`${folderName}/desc`) };
      this.folders.push(folder);
      this.byName.set(folderName, folder);
    }
    folder.parts.push(part);
    readSections(part === "desc" ? folder.load : this.loadOf(`${folderName}/${part}`), folder.target, data);
  }

  finish(isLocal: boolean): void {
    if (this.folders.length === 0 && this.stranger !== undefined && !isLocal) {
      throw this.load.error("WRONG_FORMAT", `not a pacman database: it holds ${quote(this.stranger)} and no package`);
    }
    for (const { target, load } of this.folders) target.finish(load, isLocal);
  }

  private loadOf(path: string): Load {
    const { file } = this.load.options;
    return this.load.forFile(file === undefined ? path : `${file}/${path}`);
  }
}

/** Reads the files of a pacman database: the members of a sync database, or those under `local`. Others are skipped. */
export function readArchDatabase(
  repo: Repo,
  files: Iterable<ArchDatabaseFile>,
  options: ArchDatabaseOptions = {},
): ReadResult {
  return loadInto(repo, options, (load) => {
    const reader = new DatabaseReader(load);
    for (const file of files) reader.add(file);
    reader.finish(options.installed === true);
  });
}

/** As {@link readArchDatabase}, with one file in memory at a time. */
export function streamArchDatabase(
  repo: Repo,
  files: AsyncIterable<ArchDatabaseFile>,
  options: ArchDatabaseOptions = {},
): Promise<ReadResult> {
  return loadIntoAsync(repo, options, async (load) => {
    const reader = new DatabaseReader(load);
    for await (const file of files) reader.add(file);
    reader.finish(options.installed === true);
  });
}
