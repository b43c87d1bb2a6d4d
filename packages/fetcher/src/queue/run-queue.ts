import { posix } from "node:path";
import { printable } from "@solvkit/errors/internal";
import { FetchError, summaryOf } from "../errors.js";
import { log } from "../log.js";
import { anySignal, mapInOrder } from "../transfer/parallel.js";
import { type BatchProgress, ProgressMeter } from "../transfer/progress.js";
import type { FileProgress } from "../transfer/request.js";
import { type FetchedFile, fetchFile, type QueueEntry } from "./fetch-file.js";
import { LISTING_NAME } from "./listing.js";
import type { OnMediaLocation } from "./location.js";
import { MediaIndex, type RunContext } from "./media-index.js";

const MAX_DEPTH = 64;
const MAX_JOBS = 1_000_000;

/** Reads the indexes, turns directories into their files, and gets the files in parallel. */
export async function runQueue(
  indexes: readonly OnMediaLocation[],
  jobs: readonly QueueEntry[],
  run: RunContext,
  onProgress: (progress: BatchProgress) => void,
): Promise<FetchedFile[]> {
  const mediaIndex = new MediaIndex(run);
  for (const index of indexes) await unlessOptional(index, run.signal, () => mediaIndex.readIndex(index));
  const files: QueueEntry[] = [];
  let failure: { error: unknown } | undefined;
  try {
    await plan(jobs, files, mediaIndex, run.signal);
  } catch (error) {
    // The files that stand before the failed job in the queue are still due.
    failure = { error };
  }
  const sizes = files.map(({ location }) => location.size);
  const meter = new ProgressMeter(sizes, onProgress);
  const fetched = await mapInOrder(files, run.media.downloader.concurrency, async (job, stop, index) => {
    const { path } = job.location;
    const signal = anySignal(stop, run.signal);
    const control = { signal, onProgress: (progress: FileProgress) => meter.update(index, path, progress) };
    const file = await unlessOptional(job.location, signal, () => fetchFile(job, run, control));
    meter.finish(index, path, file?.size ?? 0);
    return file ?? [];
  });
  run.signal.throwIfAborted();
  if (failure) throw failure.error;
  return fetched.flat();
}

/** Adds the files of `jobs` to `files`: first those queued by name, then those of the directories. */
async function plan(
  jobs: readonly QueueEntry[],
  files: QueueEntry[],
  mediaIndex: MediaIndex,
  signal: AbortSignal,
): Promise<void> {
  const found: QueueEntry[] = [];
  for (const job of jobs) {
    const { path, mediaNumber } = job.location;
    await unlessOptional(job.location, signal, async () => {
      if (job.kind !== "file") return expand(job, found, mediaIndex, 0);
      await mediaIndex.discover({ path: posix.dirname(path), mediaNumber });
      await mediaIndex.discover({ path: ".", mediaNumber });
      files.push({ ...job, indexChecksum: mediaIndex.checksums.get(path) });
    });
  }
  for (const job of found) {
    const { path } = job.location;
    if (mediaIndex.indexFiles.has(path)) continue;
    // Looked up last, so that the index of a directory visited later counts too.
    files.push({ ...job, location: { ...job.location, checksum: mediaIndex.checksums.get(path) } });
  }
}

async function expand(job: QueueEntry, found: QueueEntry[], mediaIndex: MediaIndex, depth: number): Promise<void> {
  const { path, mediaNumber, optional } = job.location;
  if (depth > MAX_DEPTH || found.length > MAX_JOBS) {
    const reason = `the tree is more than ${MAX_DEPTH} levels deep or has more than ${MAX_JOBS} files`;
    throw new FetchError("INVALID_INDEX", reason, { source: path });
  }
  const entries = await mediaIndex.list(job.location);
  if (!entries) return log.warn(printable(`Skipped the directory ${path}, which has no listing`));
  await mediaIndex.discover(job.location);
  for (const { name, type } of entries) {
    if (/^(\.|CHECKSUMS|SHA1SUMS)/.test(name) || name === LISTING_NAME) continue;
    const location = { path: posix.join(path, name), mediaNumber, optional };
    if (type === "file") found.push({ ...job, kind: "file", location });
    else if (job.kind === "tree") await expand({ ...job, location }, found, mediaIndex, depth + 1);
  }
}

async function unlessOptional<T>(
  location: OnMediaLocation,
  signal: AbortSignal,
  work: () => Promise<T>,
): Promise<T | undefined> {
  try {
    signal.throwIfAborted();
    return await work();
  } catch (error) {
    signal.throwIfAborted();
    if (!location.optional) throw error;
    log.info(printable(`Skipped the optional ${location.path}: ${summaryOf(error)}`));
    return undefined;
  }
}
