import { realpathSync } from "node:fs";
import { join } from "node:path";
import type { Repo } from "@solvkit/core";
import { fileError, IoError, openUnpacked, readUnpacked, resolveInRoot } from "@solvkit/io";
import { hasMagic } from "../common/binary.js";
import { type ReadOptions, type ReadResult, Reporter } from "../common/load.js";
import type { RpmHeaderOptions } from "../rpm/package.js";
import type { RpmdbCompanions } from "../rpmdb/entries.js";
import { layoutOf } from "../rpmdb/magic.js";
import { readRpmdb } from "../rpmdb/read.js";
import type { OpenFile } from "./format-row.js";
import { RPMDB_FILES, RPMDB_FOLDERS } from "./rpmdb-places.js";
import { statIfThere } from "./stat-if-there.js";

/** How a SQLite rollback journal starts while its transaction is open. */
const JOURNAL_MAGIC = "\xd9\xd5\x05\xf9\x20\xa1\x63\xd7";
const ATTEMPTS = 3;

/** A database as it was at one moment. */
export interface RpmdbContent extends RpmdbCompanions {
  readonly file: string;
  readonly bytes: Uint8Array;
}

/** The first that is a file. One with content comes before an empty one, which some images leave in the old place. */
function firstDatabase(paths: readonly string[]): string | undefined {
  return paths.find((path) => statIfThere(path)?.size) ?? paths.find((path) => statIfThere(path));
}

/** The main file of the rpm database of the system in `root`. */
export function findRpmdb(root: string): string | undefined {
  const places = RPMDB_FOLDERS.flatMap((folder) => RPMDB_FILES.map((name) => `${folder}/${name}`));
  return firstDatabase(places.map((place) => resolveInRoot(root, place)));
}

/** Whether a folder holds a database. `Packages` is also what Debian calls its index, so the content decides. */
export async function holdsRpmdb(folder: string): Promise<boolean> {
  const file = firstDatabase(RPMDB_FILES.map((name) => join(folder, name)));
  if (file === undefined || !statIfThere(file)?.isFile()) return false;
  if (!file.endsWith("Packages")) return true;
  const stream = await openUnpacked(file);
  return layoutOf(await stream.peek(16).finally(() => stream.close())) !== undefined;
}

function mainFile(path: string): string {
  if (!statIfThere(path)?.isDirectory()) return path;
  const file = firstDatabase(RPMDB_FILES.map((name) => join(path, name)));
  if (file === undefined) throw new IoError("FILE_NOT_FOUND", "this folder holds no rpm database", { path });
  return file;
}

function stateOf(paths: readonly string[]): string {
  return JSON.stringify(paths.map(statIfThere).map((stats) => [stats?.ino, stats?.size, stats?.mtimeMs]));
}

/** Reads a database and its log without a lock, and again if rpm wrote to them meanwhile. */
export async function readRpmdbFiles(path: string, options: ReadOptions): Promise<RpmdbContent> {
  const main = mainFile(path);
  const file = main === path ? (options.file ?? path) : main;
  const reporter = new Reporter({ file });
  const read = (name: string): Promise<Uint8Array> => readUnpacked(name, { signal: options.signal });
  const readIfThere = async (name: string) => (statIfThere(name) ? read(name) : undefined);
  let real: string;
  try {
    real = realpathSync(main);
  } catch (error) {
    throw fileError(error, main);
  }
  const [log, journal] = [`${real}-wal`, `${real}-journal`];
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const before = stateOf([real, log]);
    const content = { file, bytes: await read(main), writeAheadLog: await readIfThere(log) };
    if (hasMagic((await readIfThere(journal)) ?? new Uint8Array(0), JOURNAL_MAGIC)) {
      throw reporter.error("MALFORMED", `${journal} holds an unfinished transaction; run rpm once to roll it back`);
    }
    if (stateOf([real, log]) === before) return content;
  }
  throw new IoError("FILE_ERROR", "the rpm database keeps changing; try again when rpm has finished", { path: file });
}

/** Adds the packages of the database whose main file or folder is `path`. */
export async function loadRpmdb(repo: Repo, path: string, options: RpmHeaderOptions): Promise<ReadResult> {
  const { bytes, ...content } = await readRpmdbFiles(path, options);
  return readRpmdb(repo, bytes, { ...options, ...content });
}

/** As {@link loadRpmdb}, for a file that is open already. A pipe can be read only through its stream. */
export async function loadOpenRpmdb(repo: Repo, { path, stream }: OpenFile, options: ReadOptions): Promise<ReadResult> {
  return statIfThere(path)?.isFile()
    ? loadRpmdb(repo, path, options)
    : readRpmdb(repo, await stream.readAll(), options);
}
