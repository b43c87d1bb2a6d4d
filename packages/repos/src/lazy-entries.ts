import type { Distribution } from "@solvkit/core";
import type { DownloadedPackage, DownloadOptions } from "./download/download-packages.js";
import type { Indexer } from "./download/write-index.js";
import type { RefreshOptions } from "./options.js";
import type { RefreshResult } from "./refresh.js";
import type { PackageFile } from "./source.js";

/** Brings the cached metadata of the remote repositories up to date, without reading it into a pool. */
export async function refresh(options: RefreshOptions = {}): Promise<RefreshResult[]> {
  return (await import("./refresh.js")).refresh(options);
}

/** Downloads packages into a folder, in parallel. A file gets its name only after it is verified. */
export async function downloadPackages(
  files: readonly PackageFile[],
  options: DownloadOptions,
): Promise<DownloadedPackage[]> {
  return (await import("./download/download-packages.js")).downloadPackages(files, options);
}

/** The indexer for a repository of `dist` in `dest`. */
export async function indexerFor(dist: Distribution, dest: string): Promise<Indexer> {
  return (await import("./download/write-index.js")).indexerFor(dist, dest);
}
