import type { Pool } from "@solvkit/core";
import { poolFromSnapshot } from "@solvkit/core/internal";
import { currentSnapshot } from "./cache/current-snapshot.js";
import { type SnapshotFile, snapshotPath } from "./cache/snapshot-file.js";
import { LoadedPool } from "./loaded-pool.js";
import type { LoadOptions } from "./options.js";
import type { PoolRecord } from "./plan/plan.js";

/** A pool as its sources make it, before package files are added. */
export interface Built {
  readonly pool: Pool;
  readonly record: PoolRecord;
  readonly fromCache: boolean;
}

async function restore(
  { columns, readAttributes, readBaseAttributes, record }: SnapshotFile,
  options: LoadOptions,
): Promise<Built> {
  const pool = poolFromSnapshot(columns, readAttributes, readBaseAttributes);
  pool.loadCallback = () => {};
  if (record.plan.repos.some(({ fileLists }) => typeof fileLists === "string")) {
    const { attachFileLists } = await import("@solvkit/readers/node");
    await attachFileLists(pool, { onWarning: ({ message }) => options.onWarning?.(message) });
  }
  for (const warning of record.warnings) options.onWarning?.(warning);
  return { pool, record, fromCache: true };
}

async function build(options: LoadOptions): Promise<Built> {
  const path = options.cache === false ? undefined : snapshotPath(options);
  const snapshot = path === undefined ? undefined : await currentSnapshot(path);
  if (snapshot && !snapshot.record.plan.isRemote) {
    for (const warning of snapshot.record.plan.warnings) options.onWarning?.(warning);
    return restore(snapshot, options);
  }
  const { loadAfresh } = await import("./pool/load-afresh.js");
  return loadAfresh(
    options,
    path,
    snapshot && { record: snapshot.record, restore: (record) => restore({ ...snapshot, record }, options) },
  );
}

/** Reads repositories and installed packages into a pool, from the cache if none of them has changed. */
export async function loadPool(options: LoadOptions = {}): Promise<LoadedPool> {
  options.signal?.throwIfAborted();
  const warnings: string[] = [];
  const onWarning = (message: string): void => {
    warnings.push(message);
    options.onWarning?.(message);
  };
  const watched = { ...options, onWarning };
  const built = await build(watched);
  if (options.languages) built.pool.languages = options.languages;
  const commandLine = options.packageFiles?.length
    ? await (await import("./pool/package-files.js")).addPackageFiles(built.pool, watched)
    : [];
  return new LoadedPool(built, commandLine, warnings, watched);
}
