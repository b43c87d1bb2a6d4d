import type { EdspOptions } from "./plan/edsp.js";
// Each of these loads its module when it is first called, so that importing solvkit stays cheap.

import { type RefreshOptions, type RefreshResult, refresh as refreshSources } from "@solvkit/repos";
import type { ConvertOptions, ConvertResult } from "./apply/convert.js";
import type { DownloadedPackage } from "./apply/download.js";
import type { SbomOptions } from "./create-sbom.js";
import { checkArgument, checkOptions } from "./input/check.js";
import { LOCK, RESOLVE, SBOM_FORMAT } from "./input/options.js";
import { expecting, isRecord, text } from "./input/shape.js";
import type { LockFailure, LockOptions, LockResult } from "./lock/create.js";
import type { DownloadLockOptions } from "./lock/download.js";
import type { CheckLockOptions, LockCheck, WriteLockOptions } from "./lock/files.js";
import type { Lockfile } from "./lock/format.js";
import type { ResolveLockOptions } from "./lock/install.js";
import type { PageOptions, PageSubject } from "./page/render.js";
import type { Plan } from "./plan/plan.js";

const textOrObject = expecting("a path or its content", (value) => typeof value === "string" || isRecord(value));

/** Brings the cached metadata of the remote repositories up to date, without reading it into a pool. */
export async function refresh(options: RefreshOptions = {}): Promise<RefreshResult[]> {
  return refreshSources(await checkOptions(options, RESOLVE));
}

/** Answers a scenario of apt's External Dependency Solver Protocol, with a solution or an error for apt to show. */
export async function answerEdsp(scenario: string, options: EdspOptions = {}): Promise<string> {
  checkArgument("scenario", scenario, text);
  const checked = await checkOptions(options, RESOLVE);
  return (await import("./plan/edsp.js")).answerScenario(scenario, checked);
}

/** Writes one repository as a `.solv` file, which libsolv reads. */
export async function convert(options: ConvertOptions): Promise<ConvertResult> {
  const checked = await checkOptions(options, { ...RESOLVE, source: text, output: text });
  for (const key of ["source", "output"] as const) checkArgument(key, checked[key], text);
  return (await import("./apply/convert.js")).convertSource(checked);
}

/**
 * Makes a lock in memory. `previous` supplies the pins, and the request and the sources unless `options` name them.
 * {@link formatLock} gives its text.
 */
export async function createLock(options: LockOptions, previous?: Lockfile): Promise<LockResult> {
  return (await import("./lock/files.js")).lockAfter(previous, await checkOptions(options, LOCK));
}

/**
 * Writes a lock file. If one is at `path` already, its pins are kept, and it supplies the request, the sources and the
 * architectures unless `options` name them. On a failure the file stays as it was.
 */
export async function writeLock(path: string, options: WriteLockOptions = {}): Promise<LockResult> {
  checkArgument("path", path, text);
  return (await import("./lock/files.js")).writeLockfile(path, await checkOptions(options, LOCK));
}

/** Tells whether a lock file is still current, without changing it. */
export async function checkLock(path: string, options: CheckLockOptions = {}): Promise<LockCheck | LockFailure> {
  checkArgument("path", path, text);
  return (await import("./lock/files.js")).checkLockfile(path, await checkOptions(options, LOCK));
}

/** Reads and checks a lock file, given its path or its bytes. Relative locations in bytes start from the current folder. */
export async function readLock(source: string | Uint8Array): Promise<Lockfile> {
  checkArgument("source", source, textOrObject);
  const { parseLockfile, readLockfile } = await import("./lock/read.js");
  return typeof source === "string" ? readLockfile(source) : parseLockfile(source);
}

/** Fetches the packages of a lock, or of the lock file at a path, and verifies each against it. */
export async function downloadLock(
  lock: string | Lockfile,
  options: DownloadLockOptions,
): Promise<DownloadedPackage[]> {
  checkArgument("lock", lock, textOrObject);
  return (await import("./lock/download.js")).downloadLockfile(lock, await checkOptions(options, LOCK));
}

/** The plan that installs exactly a lock, or the lock file at a path, into a root. No repository metadata is read. */
export async function resolveLock(lock: string | Lockfile, options: ResolveLockOptions): Promise<Plan> {
  checkArgument("lock", lock, textOrObject);
  const checked = await checkOptions(options, RESOLVE);
  checkArgument("root", checked.root, text);
  return (await import("./lock/install.js")).resolveLockfile(lock, checked);
}

/** The text of the SBOM of a lock or of a system, as JSON. The same input gives the same bytes. */
export async function createSbom(options: SbomOptions): Promise<string> {
  const checked = await checkOptions(options, { ...RESOLVE, ...SBOM_FORMAT, lockfile: textOrObject });
  return (await import("./create-sbom.js")).createSbomText(checked);
}

/** One self-contained HTML page to explore a plan, a failure, a check or a lock. */
export async function renderPage(subject: PageSubject, options: PageOptions = {}): Promise<string> {
  checkArgument("subject", subject, expecting("a result", isRecord));
  const checked = await checkOptions(options, { title: text, update: LOCK.update });
  return (await import("./page/render.js")).render(subject, checked);
}
