import { statSync } from "node:fs";
import { resolve } from "node:path";
import { printable } from "@solvkit/errors/internal";
import { FetchError } from "../errors.js";
import { log } from "../log.js";
import type { Address } from "../media/address.js";
import { anySignal } from "../transfer/parallel.js";
import type { FileChecker } from "../transfer/request.js";
import type { FetchedFile, QueueEntry } from "./fetch-file.js";
import { normalizeLocation, type OnMediaLocation } from "./location.js";
import { MediaSetAccess } from "./media-set-access.js";
import type { FetcherOptions, StartOptions } from "./options.js";
import { runQueue } from "./run-queue.js";

/** Options of a queued file. */
export interface EnqueueOptions {
  /** Checks of the caller's own, which run in order before that of the checksum. */
  checker?: FileChecker | readonly FileChecker[] | undefined;
}

/** Options of a queued directory. */
export interface EnqueueDirOptions extends EnqueueOptions {
  /** Whether subdirectories are included. Default: false. */
  recursive?: boolean | undefined;
}

/** A queue of files and directories to copy from media to a directory, checked against signed indexes. */
export class Fetcher {
  #options: FetcherOptions = {};
  #indexes: OnMediaLocation[] = [];
  #jobs: QueueEntry[] = [];
  readonly #cachePaths = new Set<string>();

  constructor(options: FetcherOptions = {}) {
    this.setOptions(options);
  }

  /** Replaces the options. */
  setOptions(options: FetcherOptions): void {
    const { autoAddIndexes = "none" } = options;
    if (!["none", "checksums", "content", "all"].includes(autoAddIndexes)) {
      throw new FetchError(
        "INVALID_OPTION",
        `autoAddIndexes is none, checksums, content or all, not ${autoAddIndexes}`,
      );
    }
    this.#options = { ...options };
  }

  /** A copy of the options. Its keyring includes the keys imported since. */
  options(): FetcherOptions {
    return { ...this.#options };
  }

  /** Adds a CHECKSUMS, SHA1SUMS or content file, to be verified by its `.asc` file and read before the jobs run. */
  addIndex(location: OnMediaLocation | string): void {
    this.#indexes.push(normalizeLocation(location));
  }

  /** Queues a file. Its checksum is checked if the location or an index has one. */
  enqueue(location: OnMediaLocation | string, options: EnqueueOptions = {}): void {
    this.#add("file", location, false, options);
  }

  /** Queues a file for which the location or an index must have a checksum. */
  enqueueDigested(location: OnMediaLocation | string, options: EnqueueOptions = {}): void {
    this.#add("file", location, true, options);
  }

  /** Queues the files of a directory. Those that an index names are checked. */
  enqueueDir(location: OnMediaLocation | string, options: EnqueueDirOptions = {}): void {
    this.#add(options.recursive ? "tree" : "directory", location, false, options);
  }

  /** Queues the files of a directory, each of which an index must name. */
  enqueueDigestedDir(location: OnMediaLocation | string, options: EnqueueDirOptions = {}): void {
    this.#add(options.recursive ? "tree" : "directory", location, true, options);
  }

  /** Adds a directory in which files with a known checksum are looked for first. Any other path is ignored. */
  addCachePath(directory: string): void {
    if (isDirectory(directory)) this.#cachePaths.add(resolve(directory));
    else log.warn(printable(`Ignored the cache path ${directory}, which is no directory`));
  }

  /** Forgets jobs and indexes, and keeps options and cache paths. */
  reset(): void {
    this.#indexes = [];
    this.#jobs = [];
  }

  /**
   * Copies everything queued to its media path below `destination`, and returns the files in queue order.
   * The first failure ends the run; the files before it stay.
   */
  async start(
    destination: string,
    media: MediaSetAccess | Address,
    options: StartOptions = {},
  ): Promise<FetchedFile[]> {
    const receiver = new AbortController();
    const run = {
      destination,
      media: media instanceof MediaSetAccess ? media : new MediaSetAccess(media),
      options: this.#options,
      cachePaths: [...this.#cachePaths].sort(),
      signal: anySignal(options.signal, receiver.signal),
    };
    try {
      return await runQueue([...this.#indexes], [...this.#jobs], run, (progress) => {
        if (options.onProgress?.(progress) !== false) return;
        receiver.abort(new FetchError("ABORTED", "the progress receiver stopped the run"));
      });
    } finally {
      if (run.media !== media) await run.media.downloader.close();
    }
  }

  /** The queue, one job a line. */
  toString(): string {
    const jobs = this.#jobs.map((job) => `${job.digested ? "digested " : ""}${job.kind} ${job.location.path}`);
    return [...this.#indexes.map(({ path }) => `index ${path}`), ...jobs].map((text) => printable(text)).join("\n");
  }

  #add(
    kind: QueueEntry["kind"],
    location: OnMediaLocation | string,
    digested: boolean,
    { checker }: EnqueueOptions,
  ): void {
    this.#jobs.push({ kind, location: normalizeLocation(location), digested, checkers: [checker ?? []].flat() });
  }
}

function isDirectory(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}
