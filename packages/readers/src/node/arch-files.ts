import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import type { Repo } from "@solvkit/core";
import { fileError } from "@solvkit/io";
import { type ArchDatabaseFile, readArchDatabase, streamArchDatabase } from "../arch/database.js";
import { readArchPackageInfo } from "../arch/package-info.js";
import type { ReadOptions, ReadResult } from "../common/load.js";
import type { OpenFile } from "./format-row.js";
import { packageFileOf, tarMember, tarMembers } from "./tar-members.js";

/** Loads a sync database such as `core.db`. */
export function loadArchSyncDatabase(repo: Repo, file: OpenFile, options: ReadOptions): Promise<ReadResult> {
  return streamArchDatabase(repo, tarMembers(file, options), options);
}

/** Loads a package file, unpacking it only as far as its `.PKGINFO`. */
export async function loadArchPackage(repo: Repo, file: OpenFile, options: ReadOptions): Promise<ReadResult> {
  const info = await tarMember(file, options, ".PKGINFO", false);
  return readArchPackageInfo(repo, info.data, { ...packageFileOf(file.path), ...info.options });
}

/** Whether a folder has the look of a local database that lacks its version file. */
export function hasPackageFolders(path: string, names: readonly string[]): boolean {
  return names.slice(0, 20).some((name) => /.-.+-./.test(name) && existsSync(join(path, name, "desc")));
}

function* localFiles(root: string): Generator<ArchDatabaseFile> {
  let path = root;
  try {
    for (const folder of readdirSync(root).sort()) {
      path = join(root, folder);
      if (folder.startsWith(".") || !statSync(path).isDirectory()) continue;
      for (const part of ["desc", "depends", "files"]) {
        path = join(root, folder, part);
        if (part === "desc" || existsSync(path)) yield { name: `${folder}/${part}`, data: readFileSync(path) };
      }
    }
  } catch (error) {
    throw fileError(error, path);
  }
}

/** Loads the folder `local`, in the order of its names. A package folder without its `desc` is an error. */
export function loadArchLocalDatabase(repo: Repo, path: string, options: ReadOptions): ReadResult {
  return readArchDatabase(repo, localFiles(path), { file: path, ...options, installed: true });
}
