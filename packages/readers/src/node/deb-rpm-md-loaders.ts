import type { Pool, Repo } from "@solvkit/core";
import type { ReadOptions, ReadResult } from "../common/load.js";
import type { DebFileOptions } from "./deb-files.js";
import type { FileListOptions } from "./file-list-stubs.js";
import type { RpmMdRepositoryOptions } from "./rpm-md-repository.js";

/** Reads `.deb` files, all or none. */
export async function loadDebFiles(
  repo: Repo,
  paths: readonly string[],
  options: DebFileOptions = {},
): Promise<ReadResult> {
  return (await import("./deb-files.js")).loadDebFiles(repo, paths, options);
}

/** Reads dpkg's `status` file, a `status.d` folder, or the folder that holds either or both. It may be empty. */
export async function loadDpkgDatabase(repo: Repo, path: string, options: ReadOptions = {}): Promise<ReadResult> {
  return (await import("./deb-files.js")).loadDpkgDatabase(repo, path, options);
}

/**
 * Reads the rpm-md repository in a folder, all or nothing. If modules are among the parts, the default streams are
 * applied to the pool; for other streams, call `applyModules()` after the last repository.
 */
export async function loadRpmMdRepository(
  repo: Repo,
  folder: string,
  options: RpmMdRepositoryOptions = {},
): Promise<ReadResult> {
  return (await import("./rpm-md-repository.js")).loadRpmMdRepository(repo, folder, options);
}

/** Has the pool read a `filelists.xml` of any compression into the repository when it first needs it. */
export async function addFileListStub(repo: Repo, path: string, options: FileListOptions = {}): Promise<void> {
  await (await import("./file-list-stubs.js")).addFileListStub(repo, path, options);
}

/** Lets a pool that was restored from a cache load its file lists on demand again. It keeps an earlier `loadCallback`. */
export async function attachFileLists(pool: Pool, options: FileListOptions = {}): Promise<void> {
  if (!pool.repos.some((repo) => repo.repodata.some((area) => area.stubKeys !== undefined))) return;
  await (await import("./file-list-stubs.js")).attachFileLists(pool, options);
}
