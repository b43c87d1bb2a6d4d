import type { Repo, Solvable } from "@solvkit/core";
import { type AttributeArea, type RepoWriter, type Store, writerFor } from "@solvkit/core/internal";
import { describeAt, type Place, ReadError, type ReadErrorCode } from "./read-error.js";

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

  constructor(repo: Repo, options: ReadOptions, writer: RepoWriter) {
    super(options);
    this.repo = repo;
    this.writer = writer;
    this.store = writer.store;
    this.area = writer.area;
    this.native = writer.store.policy === "native";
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
