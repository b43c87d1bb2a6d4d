import type { Pool, Solvable } from "@solvkit/core";
import { messageOf } from "@solvkit/errors/internal";
import type { Lock } from "@solvkit/io";
import { Logger } from "@solvkit/logger";
import type { Transaction } from "@solvkit/transaction";
import { applySteps, type StepsOutcome } from "./apply-steps.js";
import { type Backend, type BackendContext, type InstalledPackage, labelOf } from "./backend.js";
import { defaultBackend } from "./backends.js";
import { CommitError, oneLine } from "./commit-error.js";
import { gatherFiles, type PackageFiles } from "./package-files.js";
import { findPlugins } from "./plugins/find-plugins.js";
import { PluginSet } from "./plugins/plugin-set.js";
import { readRecord, writeRecord } from "./record/record-file.js";
import { recordAfter, recordDuring } from "./record/record-update.js";
import { lockRoot, openRoot } from "./root-lock.js";
import { type CommitEvent, type CommitStep, incomingOf, isPackage, stepsOf } from "./steps.js";

/** Options of {@link commit}. */
export interface CommitOptions {
  /** The folder to change; `/` is the running system. It is made if it is missing. */
  readonly root: string;
  /** Needed unless the transaction only erases. */
  readonly files?: PackageFiles | undefined;
  /**
   * The packages that were asked for by name, whether new or installed already. The other new ones are recorded as
   * dependencies, which may become unneeded. Without this option, none is.
   */
  readonly requested?: Iterable<Solvable> | undefined;
  /** Gives the armored OpenPGP keys that vouched for the files, once those are there. rpm imports them. */
  readonly keys?: (() => Iterable<string>) | undefined;
  /** Makes rpm leave documentation out. */
  readonly excludeDocs?: boolean | undefined;
  /** Default: rpm or dpkg, by the pool's distribution. */
  readonly backend?: Backend | undefined;
  /** Let the default back end for deb run maintainer scripts outside the root. */
  readonly hostScripts?: boolean | undefined;
  /** The folder of the plugins, or null for none. Default: zypp's folder if the root is `/`, otherwise none. */
  readonly pluginDir?: string | null | undefined;
  /** Milliseconds that a plugin has to take a message, and again to answer. Default: as for zypp, 30,000. */
  readonly pluginTimeout?: number | undefined;
  /** Text that plugins get with `PLUGINBEGIN`. */
  readonly userData?: string | undefined;
  /** Milliseconds to wait for another commit to the same root. Default: 0. */
  readonly lockTimeout?: number | undefined;
  /** Stops the commit before the next step. The steps that have started, such as those of an rpm transaction, end first. */
  readonly signal?: AbortSignal | undefined;
  readonly onEvent?: ((event: CommitEvent) => void) | undefined;
}

/** How a commit ended. */
export interface CommitResult extends StepsOutcome {
  /** Whether the status is `done`. */
  readonly ok: boolean;
  readonly warnings: readonly string[];
}

const logger = new Logger("solvkit.commit");

/**
 * Applies a transaction to a root. It throws only before the first change to a package; later failures are in the
 * result. An empty transaction still records `requested`, and completes what an earlier commit left unconfigured.
 */
export async function commit(transaction: Transaction, options: CommitOptions): Promise<CommitResult> {
  const { pool } = transaction;
  const { signal } = options;
  const backend = options.backend ?? defaultBackend(pool.dist, options.hostScripts);
  const steps = stepsOf(transaction);
  const root = openRoot(options.root);
  const pluginFiles = findPlugins(root, options.pluginDir);
  const warnings: string[] = [];

  function emit(event: CommitEvent): void {
    if (event.type === "warning") {
      warnings.push(event.message);
      logger.warn(event.message);
    }
    try {
      options.onEvent?.(event);
    } catch (error) {
      // A broken progress display must not leave a system half changed.
      logger.error(`onEvent threw: ${messageOf(error)}`);
    }
  }

  const warn = (message: string) => emit({ type: "warning", message: oneLine(message) });
  const plugins = new PluginSet({ root, timeout: options.pluginTimeout, warn });
  let lock: Lock | undefined;
  let outcome: StepsOutcome;
  try {
    lock = await lockRoot(root, options.lockTimeout ?? 0, signal);
    const before = readRecord(root);
    const requested = options.requested && new Set(options.requested);
    const record = recordDuring(before, pool, steps, requested);
    if (steps.length > 0) await plugins.begin(pluginFiles, options.userData);
    await plugins.announce("COMMITBEGIN", steps);
    const files = await gatherFiles(incomingOf(steps), options.files, signal);
    const wishes = { requested, keys: [...(options.keys?.() ?? [])], excludeDocs: options.excludeDocs };
    const context = { ...contextOf(root, pool, steps, files, emit), ...wishes, warn };
    await backend.prepare?.(context);
    const found = await backend.installed?.(context);
    if (found) refuseStalePlan(root, pool, found);
    signal?.throwIfAborted();
    const order = (await backend.rehearse?.(context)) ?? steps;
    signal?.throwIfAborted();
    // Written first, so that it is also right if this process is killed.
    writeRecord(root, record);
    outcome = await applySteps(backend, context, order, emit, signal);
    try {
      writeRecord(root, recordAfter(record, pool, outcome, await backend.installed?.(context)));
    } catch (error) {
      warn(`The record of requested packages may name packages that are gone: ${messageOf(error)}`);
    }
    await plugins.announce("COMMITEND", outcome.steps);
  } catch (error) {
    if (!signal?.aborted) throw error;
    outcome = { status: "aborted", steps };
    await plugins.announce("COMMITEND", steps);
  } finally {
    await plugins.end();
    lock?.release();
  }
  return { ok: outcome.status === "done", ...outcome, warnings };
}

function contextOf(
  root: string,
  pool: Pool,
  steps: readonly CommitStep[],
  files: ReadonlyMap<Solvable, string>,
  emit: (event: CommitEvent) => void,
): BackendContext {
  function fileOf(solvable: Solvable): string {
    const file = files.get(solvable);
    if (file === undefined) throw new CommitError("PACKAGE_FILE_MISSING", `This commit does not install ${solvable}`);
    return file;
  }
  return { root, pool, steps, fileOf, output: (text) => emit({ type: "output", text }) };
}

/** The plan was made before the lock was taken, and the tools are told to trust it. */
function refuseStalePlan(root: string, pool: Pool, entries: readonly InstalledPackage[]): void {
  const assumed = new Set(pool.installed?.solvables().filter(isPackage).map(labelOf));
  const found = new Set(entries.filter(isPackage).map(labelOf));
  const differences = [
    ...[...found].filter((label) => !assumed.has(label)).map((label) => `${label} is installed`),
    ...[...assumed].filter((label) => !found.has(label)).map((label) => `${label} is not installed`),
  ];
  if (differences.length === 0) return;
  const more = differences.length > 3 ? `, and ${differences.length - 3} more` : "";
  const list = `${differences.slice(0, 3).join(", ")}${more}`;
  throw new CommitError("STALE_PLAN", `The plan was made for another state of ${root} (${list}); make it again`);
}
