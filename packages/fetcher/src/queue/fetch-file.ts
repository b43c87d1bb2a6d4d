import { resolve } from "node:path";
import { Chksum } from "@solvkit/io";
import { FileCheckException } from "../errors.js";
import { runChecker } from "../transfer/downloader.js";
import { checksumMismatch, toChksum } from "../transfer/expected-content.js";
import type { DownloadRequest, FileChecker } from "../transfer/request.js";
import { localPath, type OnMediaLocation } from "./location.js";
import type { RunContext } from "./media-index.js";

/** A queued file or directory. */
export interface QueueEntry {
  kind: "file" | "directory" | "tree";
  location: OnMediaLocation;
  digested: boolean;
  checkers: readonly FileChecker[];
  /** A checksum that only an index gave for a file that was queued by name. It opens no cache. */
  indexChecksum?: Chksum | undefined;
}

/** A file that a run has put in place. */
export interface FetchedFile {
  /** Its path on the media. */
  path: string;
  /** Its path on this machine. */
  file: string;
  /** `cache` includes the destination itself. */
  from: "media" | "cache";
  /** Its size in bytes. */
  size: number;
}

/** Brings one file to the destination, from a cache if one has it. */
export async function fetchFile(
  job: QueueEntry,
  run: RunContext,
  control: Pick<DownloadRequest, "signal" | "onProgress">,
): Promise<FetchedFile> {
  const { path, size, mediaNumber } = job.location;
  const checksum = toChksum(job.location.checksum);
  const file = localPath(run.destination, path);
  const copy = checksum && (await findCopy([run.destination, ...run.cachePaths], path, checksum, control.signal));
  const checker: FileChecker = async (draft, origin) => {
    for (const check of job.checkers) await runChecker(check, draft, origin);
    if (copy || byDownloader) return;
    await checkDigest(draft, checksum ?? job.indexChecksum, job, run, origin?.url ?? path);
  };
  // The downloader hashes as it goes and can resume, but it checks first and asks nobody.
  const byDownloader = checksum !== undefined && job.checkers.length === 0 && !run.options.acceptWrongDigest;
  const request = {
    ...control,
    destination: file,
    size,
    checksum: copy || byDownloader ? checksum : undefined,
    checker,
  };
  const source = copy ? { mirrors: [resolve(copy)] } : { mirrors: run.media.mirrorsOf(mediaNumber), path };
  const result = await run.media.downloader.download({ ...request, ...source });
  return { path, file, from: copy ? "cache" : "media", size: "size" in result ? result.size : 0 };
}

async function findCopy(
  directories: readonly string[],
  path: string,
  checksum: Chksum,
  signal: AbortSignal | undefined,
): Promise<string | undefined> {
  for (const directory of directories) {
    const file = localPath(directory, path);
    const actual = await Chksum.ofFile(checksum.type, file, { signal }).catch(() => undefined);
    if (actual?.equals(checksum)) return file;
  }
  return undefined;
}

async function checkDigest(
  file: string,
  expected: Chksum | undefined,
  job: QueueEntry,
  run: RunContext,
  source: string,
) {
  const { path } = job.location;
  if (!expected) {
    if (!job.digested || (await run.options.acceptMissingDigest?.(path)) === true) return;
    throw new FileCheckException("NO_CHECKSUM", "no checksum is known for the file", { source });
  }
  const actual = await Chksum.ofFile(expected.type, file, { signal: run.signal });
  if (actual.equals(expected) || (await run.options.acceptWrongDigest?.(path, expected, actual)) === true) return;
  throw checksumMismatch(actual, expected, source);
}
