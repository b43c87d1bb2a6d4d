import { type Distribution, type Repo, SolvkitError } from "@solvkit/core";
import { openUnpacked } from "@solvkit/io";
import { type ReadOptions, type ReadResult, Reporter } from "../common/load.js";
import { quote } from "../common/read-error.js";
import { kindAt, namesIn } from "./disk.js";
import { headOf, unknownFormat } from "./file-head.js";
import type { FolderRow, FormatRow } from "./format-row.js";
import { FILE_FORMATS, FOLDER_FORMATS } from "./formats.js";
import type { RpmMdRepositoryOptions } from "./rpm-md-repository.js";

/** The kinds of file and folder that can be loaded. */
export type FileFormat =
  | "solv"
  | "rpm"
  | "rpm-header"
  | "rpmdb"
  | "pubkey"
  | "product"
  | "mdk-media-info"
  | "mdk-synthesis"
  | "susetags"
  | "susetags-content"
  | "apk3-package"
  | "apk3-index"
  | "apk-package"
  | "apk-index"
  | "arch-package"
  | "arch-sync"
  | "apk-installed"
  | "apk-index-text"
  | "rpm-md-primary"
  | "rpm-md-extension"
  | "rpm-md-repomd"
  | "rpm-md-suseinfo"
  | "rpm-md-updateinfo"
  | "rpm-md-deltainfo"
  | "rpm-md-comps"
  | "rpm-md-modules"
  | "deb-package"
  | "deb-packages"
  | "rpm-md-repository"
  | "mdk"
  | "products"
  | "arch-local"
  | "dpkg-database"
  | "deb-flat-repository"
  | "deb-folder";

/** Options of {@link loadFile}. Those of an rpm-md repository mean nothing to other formats. */
export interface LoadFileOptions extends RpmMdRepositoryOptions {
  /** The format, where it is known. An empty `Packages` file can be read only so. */
  readonly format?: FileFormat;
}

/** What a file or folder is. */
export interface FileKind {
  readonly format: FileFormat;
  /** Undefined if it could be for any. For a `.solv` file it is a guess. */
  readonly dist: Distribution | undefined;
}

/** A file or folder whose kind is known. Call one of its methods, once. */
export interface OpenSource extends FileKind {
  load(repo: Repo): Promise<ReadResult>;
  close(): Promise<void>;
}

const FILES: readonly FormatRow<FileFormat>[] = FILE_FORMATS;
const FOLDERS: readonly FolderRow<FileFormat>[] = FOLDER_FORMATS;

function sourceOf(
  { format, dist }: FileKind,
  options: LoadFileOptions,
  load: OpenSource["load"],
  close: OpenSource["close"],
): OpenSource {
  return {
    format,
    dist,
    close,
    async load(repo) {
      try {
        if (options.format !== undefined || dist === undefined || dist === repo.pool.dist) return await load(repo);
        const reason = `this is ${dist} metadata, but the pool is for ${repo.pool.dist} packages`;
        throw new Reporter(options).error("WRONG_FORMAT", reason);
      } finally {
        await close();
      }
    },
  };
}

async function openFolder(path: string, options: LoadFileOptions): Promise<OpenSource> {
  const names = namesIn(path);
  for (const row of FOLDERS) {
    if (options.format === undefined ? !(await row.matches(path, names)) : options.format !== row.format) continue;
    return sourceOf(
      row,
      options,
      (repo) => row.load(repo, path, options),
      async () => {},
    );
  }
  const reporter = new Reporter(options);
  if (names.length === 0) throw reporter.error("EMPTY_INPUT", "the folder is empty");
  throw reporter.error("WRONG_FORMAT", "the folder holds no repository, package database or packages");
}

/**
 * Opens a file or folder and tells its compression and format from its content, so that a pool of the right
 * distribution can be made before it is loaded. The file is opened once, so it may be a pipe.
 */
export async function openSource(path: string, options: LoadFileOptions = {}): Promise<OpenSource> {
  const { format, file = path, signal, maxSize } = options;
  const named: ReadOptions = { ...options, file };
  if (format !== undefined && ![...FILES, ...FOLDERS].some((row) => row.format === format)) {
    throw new SolvkitError("INVALID_ARGUMENT", `Unknown format ${quote(format)}`);
  }
  if (kindAt(path) === "folder") return openFolder(path, named);
  const stream = await openUnpacked(path, { name: file, signal, maxSize, chunks: "borrowed" });
  try {
    const head = await headOf(path, stream);
    const row = FILES.find((one) => (format === undefined ? one.matches(head) : one.format === format));
    if (row === undefined && format !== undefined)
      throw new Reporter(named).error("WRONG_FORMAT", "this is not a folder");
    if (row === undefined) throw unknownFormat(head, new Reporter(named));
    const load = (repo: Repo): Promise<ReadResult> => row.load(repo, { path, stream }, named);
    return { ...sourceOf(row, named, load, () => stream.close()), dist: row.dist ?? row.guessDist?.(head) };
  } catch (error) {
    await stream.close();
    throw error;
  }
}

/** The format of a file or folder and the distribution that it is for, told from its content. */
export async function detectFormat(path: string, options: ReadOptions = {}): Promise<FileKind> {
  const { format, dist, close } = await openSource(path, options);
  await close();
  return { format, dist };
}

/** Reads a file or folder of any known format and compression into a repository, all or nothing. */
export async function loadFile(repo: Repo, path: string, options: LoadFileOptions = {}): Promise<ReadResult> {
  return (await openSource(path, options)).load(repo);
}
