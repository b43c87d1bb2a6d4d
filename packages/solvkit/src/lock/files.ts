import { statSync } from "node:fs";
import { fileError, writeFileAtomic } from "@solvkit/io";
import { compareLockfiles, type LockChange } from "./changes.js";
import { createLockfile, type LockFailure, type LockOptions, type LockResult } from "./create.js";
import { formatLock, type Lockfile } from "./format.js";
import { readLockfile } from "./read.js";
import {
  canonicalRequest,
  recordedInputs,
  recordedRequest,
  settingsAmong,
  usableInputs,
  usableRequest,
} from "./settings.js";

function definedIn<T extends object>(options: T): Partial<T> {
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined)) as Partial<T>;
}

/** Locks anew, taking from the lock at `path` whatever `options` leave out. */
async function relock(path: string, previous: Lockfile, options: LockOptions): Promise<LockResult> {
  const hasOwnRequest = Boolean(options.install?.length || options.essential);
  const hasOwnSources = options.repos !== undefined || options.root !== undefined;
  // New SPECs with new sources are a whole command, whose result must not depend on the last one's options.
  const kept = { installed: previous.inputs.installed, ...settingsAmong(previous.inputs) };
  const inputs = hasOwnSources ? (hasOwnRequest ? {} : kept) : previous.inputs;
  const request = {
    ...(hasOwnRequest ? {} : canonicalRequest(previous.request)),
    ...definedIn(canonicalRequest(options)),
  };
  const isWholeCommand = hasOwnRequest && hasOwnSources;
  const result = await createLockfile(
    {
      ...(isWholeCommand ? {} : { dist: previous.dist, policy: options.manager ? undefined : previous.policy }),
      ...(isWholeCommand || options.policy !== undefined ? {} : { manager: previous.manager }),
      arch: Object.keys(previous.architectures),
      ...usableInputs(inputs, path),
      ...definedIn(options),
      ...(hasOwnRequest ? request : usableRequest(request, path)),
    },
    previous,
  );
  if (!result.ok) return result;
  // Paths stay as they were typed, wherever they were found this time.
  const typed = recordedInputs({ ...inputs, ...definedIn(options) });
  const recorded = { request: recordedRequest(request, typed), inputs: typed };
  const lockfile = { ...result.lockfile, ...recorded };
  return { ...result, lockfile, changes: compareLockfiles(previous, lockfile) };
}

function holdsData(path: string): boolean {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    return stats?.isFile() === true && stats.size > 0;
  } catch (error) {
    throw fileError(error, path);
  }
}

/** Locks, on top of the lock at `path` if there is one, and writes the result there. */
export async function writeLockfile(path: string, options: LockOptions = {}): Promise<LockResult> {
  const result = await (holdsData(path) ? relock(path, await readLockfile(path), options) : createLockfile(options));
  if (result.ok) await writeFileAtomic(path, formatLock(result.lockfile), { signal: options.signal });
  return result;
}

/** How to check a lock. The options of locking override what the file records. */
export interface CheckLockOptions extends LockOptions {
  /** Do not count a newer version of a package whose pin can be kept. */
  readonly ignoreNewer?: boolean | undefined;
}

/** Whether a lock is current. If not, `changes` is what writing it again would change. */
export interface LockCheck {
  readonly ok: boolean;
  readonly changes: readonly LockChange[];
  readonly notes: readonly string[];
}

/** Tells whether a lock file is still current, without changing it. */
export async function checkLockfile(path: string, options: CheckLockOptions = {}): Promise<LockCheck | LockFailure> {
  const result = await relock(path, await readLockfile(path), options);
  if (!result.ok) return result;
  // Checking only some of the architectures does not make the others stale.
  const isCounted = ({ kind, arch = "" }: LockChange): boolean =>
    kind === "newer" ? !options.ignoreNewer : kind !== "architecture" || arch in result.lockfile.architectures;
  const changes = result.changes.filter(isCounted);
  return { ok: changes.length === 0, changes, notes: result.notes };
}
