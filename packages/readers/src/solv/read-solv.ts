import type { Repo, Repodata, Solvable } from "@solvkit/core";
import { EntryCursor, growBytes, idIn, invalidArgument, KEY_NAME, knownId, META_HANDLE } from "@solvkit/core/internal";
import { maxSolvUnpackedSize } from "../common/limits.js";
import { type Load, loadInto, type ReadOptions, type ReadResult, Reporter } from "../common/load.js";
import { FLAG_ID_BLOCK, STORAGE_VERTICAL } from "./format.js";
import { DirectoryTree } from "./read-directories.js";
import { readHeader, type SolvHeader } from "./read-header.js";
import { readIds } from "./read-ids.js";
import { readKeys, readSchemata } from "./read-keys.js";
import { readIdBlock, readVerticalData } from "./read-packed.js";
import { RecordReader } from "./read-records.js";
import { SolvInput } from "./solv-input.js";

/** The options of {@link readSolv}. */
export interface SolvOptions extends ReadOptions {
  /**
   * Adds the file's attributes to solvables that are already loaded, matched by position: to all of the repository,
   * or to those listed.
   */
  readonly extend?: boolean | readonly Solvable[];
  /** Whether the file's `repository:external` entries become stubs. Default: yes, unless the file extends. */
  readonly stubs?: boolean;
}

/** What a .solv file added. */
export interface SolvResult extends ReadResult {
  readonly userData: Uint8Array | undefined;
  /** The extensions that the file announces. The first look-up of one of their keys calls `pool.loadCallback`. */
  readonly stubs: readonly Repodata[];
}

function extendedBy({ repo, store, writer }: Load, extend: SolvOptions["extend"]): number[] | undefined {
  if (!extend) return undefined;
  if (extend === true) return store.solvableIds(writer.repo);
  return extend.map((solvable) => {
    if (solvable.repo !== repo) throw invalidArgument(`${solvable} is not in the repository ${repo}`);
    return idIn(repo.pool, solvable);
  });
}

function readSections(load: Load, input: SolvInput, header: SolvHeader, extended: number[] | undefined): void {
  const { store, area } = load;
  const solvableCount = header.solvables;
  if (extended && solvableCount !== 0 && solvableCount !== extended.length) {
    throw load.error("MALFORMED", `the file extends ${solvableCount} solvables, but there are ${extended.length}`);
  }
  const maxSize = maxSolvUnpackedSize(input.end);
  const ids = readIds(input, header, store);
  const directories = new DirectoryTree(input, header, ids, store.strings, area.dirs);
  const keys = readKeys(input, header, ids, store.strings, load.options.details !== false);
  const schemata = readSchemata(input, header, keys);
  if (!extended && solvableCount > 0 && !keys.some((key) => key.name === KEY_NAME)) {
    throw load.error("WRONG_FORMAT", "the file names no solvables: it extends those of another .solv file");
  }
  const idBlock = header.flags & FLAG_ID_BLOCK ? readIdBlock(input, maxSize) : input.section(0);
  // The size of the largest record matters only to readers that do not hold the whole file.
  input.varint();
  const records = input.section(input.varint());
  if (solvableCount > records.end - records.at) throw records.error("the header counts more solvables than fit");
  const verticalKeys = keys.filter((key) => key.storage === STORAGE_VERTICAL);
  const verticalSize = verticalKeys.reduce((sum, key) => sum + key.size, 0);
  const vertical = readVerticalData(
    input,
    verticalSize,
    maxSize,
    verticalKeys.filter((key) => !key.isSkipped),
  );
  if (!extended) store.solvables.reserve(store.solvables.count + solvableCount);
  // Growing step by step would copy everything twice, and room that stays unused is never touched.
  const recordsSize = records.end - records.at;
  area.bytes = growBytes(area.bytes, Math.min(3 * recordsSize + 1.5 * verticalSize, maxSize) >>> 0);
  store.solvables.deps.reserve(
    Math.min(
      recordsSize,
      keys.reduce((sum, key) => sum + (key.list < 0 ? 0 : key.size), 0),
    ),
  );
  const tables = { ids, directories, schemata, records, vertical, idBlock, solvableCount, maxSize };
  new RecordReader(load, tables, extended).read();
}

/** Reads a .solv file of version 8 or 9, as libsolv or `writeSolv()` wrote it. */
export function readSolv(repo: Repo, bytes: Uint8Array, options: SolvOptions = {}): SolvResult {
  const input = new SolvInput(new Reporter(options), bytes);
  const header = readHeader(input);
  let announces = false;
  const result = loadInto(repo, options, (load) => {
    readSections(load, input, header, extendedBy(load, options.extend));
    announces = new EntryCursor(load.area, META_HANDLE).seek(knownId("repository:external"));
  });
  const stubs = announces && (options.stubs ?? !options.extend) ? repo.createStubs() : [];
  return { ...result, userData: header.userData, stubs };
}

/** The application's own bytes in a .solv file, if it has any. The file's first 65,575 bytes are enough. */
export function readSolvUserData(bytes: Uint8Array, options: ReadOptions = {}): Uint8Array | undefined {
  return readHeader(new SolvInput(new Reporter(options), bytes)).userData;
}
