// Each of these loads its module when it is first called, so that importing solvkit stays cheap.
import type { ConvertOptions, ConvertResult } from "./apply/convert.js";
import type { DownloadedPackage } from "./apply/download.js";
import type { LockFailure, LockOptions, LockResult } from "./lock/create.js";
import type { DownloadLockOptions } from "./lock/download.js";
import type { CheckLockOptions, LockCheck } from "./lock/files.js";
import type { Lockfile } from "./lock/format.js";

/** Writes one repository as a `.solv` file, which libsolv reads. */
export async function convert(options: ConvertOptions): Promise<ConvertResult> {
  return (await import("./apply/convert.js")).convertSource(options);
}

/** Makes a lock in memory, keeping the pins of `previous`. {@link formatLock} gives its text. */
export async function createLock(options: LockOptions, previous?: Lockfile): Promise<LockResult> {
  return (await import("./lock/create.js")).createLockfile(options, previous);
}

/**
 * Writes a lock file. If one is at `path` already, its pins are kept, and it supplies the request, the sources and the
 * architectures unless `options` name them. On a failure the file stays as it was.
 */
export async function writeLock(path: string, options: LockOptions = {}): Promise<LockResult> {
  return (await import("./lock/files.js")).writeLockfile(path, options);
}

/** Tells whether a lock file is still current, without changing it. */
export async function checkLock(path: string, options: CheckLockOptions = {}): Promise<LockCheck | LockFailure> {
  return (await import("./lock/files.js")).checkLockfile(path, options);
}

/** Reads and checks a lock file, given its path or its bytes. */
export async function readLock(source: string | Uint8Array): Promise<Lockfile> {
  const { parseLockfile, readLockfile } = await import("./lock/read.js");
  return typeof source === "string" ? readLockfile(source) : parseLockfile(source);
}

/** Fetches the packages of a lock, or of the lock file at a path, and verifies each against it. */
export async function downloadLock(
  lock: string | Lockfile,
  options: DownloadLockOptions,
): Promise<DownloadedPackage[]> {
  return (await import("./lock/download.js")).downloadLockfile(lock, options);
}
