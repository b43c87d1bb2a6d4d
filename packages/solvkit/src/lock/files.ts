import { statSync } from "node:fs";
import { dirname } from "node:path";
import { fileError, writeFileAtomic } from "@solvkit/io";
import { DRAFT, removeLeftovers } from "../apply/leftovers.js";
import { compareLockfiles, type LockChange } from "./changes.js";
import { createLockfile, type LockFailure, type LockOptions, type LockResult } from "./create.js";
import { formatLock, type Lockfile } from "./format.js";
import { folderOfLock, whereFound, withPaths } from "./locations.js";
import { readLockfile } from "./read.js";
import { canonicalRequest, recordedInputs, recordedRequest, settingsAmong } from "./settings.js";

function definedIn<T extends object>(options: T): Partial<T> {
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined)) as Partial<T>;
}

function namesRequest({ install, essential }: LockOptions): boolean {
  return Boolean(install?.length || essential);
}

function namesSources({ repos, root }: LockOptions): boolean {
  return repos !== undefined || root !== undefined;
}

/** Locks anew, taking from `previous`, which lies in `folder`, whatever `options` leave out. */
export async function relock(previous: Lockfile, options: LockOptions, folder = "."): Promise<LockResult> {
  const hasOwnRequest = namesRequest(options);
  const hasOwnSources = namesSources(options);
  const { repos, root, installed } = previous.inputs;
  // New SPECs with new sources are a whole command, whose result must not depend on the last one's options.
  const kept = { installed, ...settingsAmong(previous.inputs) };
  const inputs = hasOwnSources ? (hasOwnRequest ? {} : kept) : { repos, root, ...kept };
  const request = {
    ...(hasOwnRequest ? {} : canonicalRequest(previous.request)),
    ...definedIn(canonicalRequest(options)),
  };
  const usable = withPaths({ inputs, request }, (path) => whereFound(path, folder));
  const isWholeCommand = hasOwnRequest && hasOwnSources;
  const result = await createLockfile(
    {
      ...(isWholeCommand ? {} : { dist: previous.dist, policy: options.manager ? undefined : previous.policy }),
      ...(isWholeCommand || options.policy !== undefined ? {} : { manager: previous.manager }),
      arch: Object.keys(previous.architectures),
      ...usable.inputs,
      ...definedIn(options),
      ...(hasOwnRequest ? request : usable.request),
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

/** As {@link relock}, but new SPECs with new sources take nothing from `previous` except its pins. */
export function lockAfter(previous: Lockfile | undefined, options: LockOptions): Promise<LockResult> {
  return previous === undefined || (namesRequest(options) && namesSources(options))
    ? createLockfile(options, previous)
    : relock(previous, options);
}

function holdsData(path: string): boolean {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    return stats?.isFile() === true && stats.size > 0;
  } catch (error) {
    throw fileError(error, path);
  }
}

/** How to write a lock. */
export interface WriteLockOptions extends LockOptions {
  /** Only tell what would change. Without a lock to start from, every package is listed as added. */
  readonly dryRun?: boolean | undefined;
}

/** Locks, on top of the lock at `path` if there is one, and writes the result there. */
export async function writeLockfile(path: string, options: WriteLockOptions = {}): Promise<LockResult> {
  const previous = holdsData(path) ? await readLockfile(path) : undefined;
  const result = await (previous ? relock(previous, options, dirname(path)) : createLockfile(options));
  if (!result.ok) return result;
  const { lockfile } = result;
  if (options.dryRun) {
    const bare = Object.entries(lockfile.architectures).map(([arch, target]) => [arch, { ...target, packages: [] }]);
    const changes = compareLockfiles(previous ?? { ...lockfile, architectures: Object.fromEntries(bare) }, lockfile);
    return { ...result, changes };
  }
  const folder = folderOfLock(path);
  await removeLeftovers(folder, DRAFT);
  await writeFileAtomic(path, formatLock(lockfile, { folder }), { signal: options.signal });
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
  const result = await relock(await readLockfile(path), options, dirname(path));
  if (!result.ok) return result;
  // Checking only some of the architectures does not make the others stale.
  const isCounted = ({ kind, arch = "" }: LockChange): boolean =>
    kind === "newer" ? !options.ignoreNewer : kind !== "architecture" || arch in result.lockfile.architectures;
  const changes = result.changes.filter(isCounted);
  return { ok: changes.length === 0, changes, notes: result.notes };
}
