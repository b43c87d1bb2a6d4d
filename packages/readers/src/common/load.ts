import type { Repo, Solvable } from "@solvkit/core";
import { type AttributeArea, growBytes, type RepoWriter, type Store, writerFor } from "@solvkit/core/internal";
import { describeAt, type Place, ReadError, type ReadErrorCode } from "./read-error.js";

const MIB = 1024 * 1024;
/** From this many packages on, an input is taken to be a large one. */
const LARGE_INPUT = 4000;

/** A whole input, already unpacked. */
export type ReadInput = Uint8Array | string;

/** Something odd that did not stop the reading. */
export interface ReadWarning extends Place {
  readonly file: string | undefined;
  /** One line, with the file and the place. */
  readonly message: string;
}

/** What every reader accepts. */
export interface ReadOptions {
  /** The name of the input in messages. */
  readonly file?: string;
  readonly onWarning?: (warning: ReadWarning) => void;
  /** Stops the reading with the signal's reason. */
  readonly signal?: AbortSignal;
  /** False lets the reader leave out what no plan depends on, such as descriptions, locations and checksums. */
  readonly details?: boolean;
}

/** What a reader added. */
export interface ReadResult {
  /** The number of new solvables; 0 for a file that only extends others. */
  readonly added: number;
  solvables(): Solvable[];
}

/** Makes the errors and warnings of one input. */
export class Reporter {
  readonly options: ReadOptions;

  constructor(options: ReadOptions) {
    this.options = options;
  }

  /** An error to throw. */
  error(code: ReadErrorCode, reason: string, place: Place = {}): ReadError {
    return new ReadError(code, reason, { ...place, file: this.options.file });
  }

  warn(reason: string, place: Place = {}): void {
    const { file, onWarning } = this.options;
    onWarning?.({ ...place, file, message: describeAt(file, place, reason) });
  }
}

/** One input on its way into a repository. */
export class Load extends Reporter {
  readonly repo: Repo;
  readonly writer: RepoWriter;
  readonly store: Store;
  readonly area: AttributeArea;
  /** Whether the pool wants the distribution's own reading rather than libsolv's. */
  readonly native: boolean;
  private begun = 0;

  constructor(repo: Repo, options: ReadOptions, writer: RepoWriter) {
    super(options);
    this.repo = repo;
    this.writer = writer;
    this.store = writer.store;
    this.area = writer.area;
    this.native = writer.store.policy === "native";
  }

  /** The writer's `beginSolvable()`, for inputs that may be large. */
  beginSolvable(): number {
    if (++this.begun === LARGE_INPUT) this.growAhead();
    return this.writer.beginSolvable();
  }

  /** Makes room for a whole distribution at once: memory costs nothing until it is written, but each doubling copies. */
  private growAhead(): void {
    const { area } = this;
    const { strings, rels, solvables } = this.store;
    const attributes = (this.options.details === false ? 2 : 24) * MIB;
    if (area.bytes.length < attributes) area.bytes = growBytes(area.bytes, attributes);
    // A pool that holds a distribution already would be copied for nothing.
    if (solvables.count > 1 << 14) return;
    strings.reserve(1 << 18, 8 * MIB);
    rels.reserve(1 << 18);
    solvables.reserve(1 << 16);
    if (solvables.deps.items.length < MIB) solvables.deps.reserve(MIB);
  }

  /** The same load, for another of its files. */
  forFile(file: string): Load {
    return new Load(this.repo, { ...this.options, file }, this.writer);
  }
}

function begin(repo: Repo, options: ReadOptions): Load {
  options.signal?.throwIfAborted();
  return new Load(repo, options, writerFor(repo));
}

function commit({ repo, writer }: Load): ReadResult {
  writer.commit();
  const ids = writer.solvables;
  return { added: ids.length, solvables: () => Array.from(ids, (p) => repo.pool.solvable(p)) };
}

/** Runs `fill` all or nothing: if it throws, the pool is left as it was. */
export function loadInto(repo: Repo, options: ReadOptions, fill: (load: Load) => void): ReadResult {
  const load = begin(repo, options);
  try {
    fill(load);
  } catch (error) {
    load.writer.abort();
    throw error;
  }
  return commit(load);
}

/** As {@link loadInto}, for work that waits. */
export async function loadIntoAsync(
  repo: Repo,
  options: ReadOptions,
  fill: (load: Load) => Promise<void>,
): Promise<ReadResult> {
  const load = begin(repo, options);
  try {
    await fill(load);
  } catch (error) {
    load.writer.abort();
    throw error;
  }
  return commit(load);
}
