import { resolve } from "node:path";
import type { Pool, Solvable } from "@solvkit/core";
import { openSource } from "@solvkit/readers/node";
import { COMMAND_LINE_NAME } from "../config/entries.js";
import { isPackageFormat } from "../config/local-source.js";
import { RepoError } from "../errors.js";
import type { LoadOptions } from "../options.js";

/** Adds the caller's package files as a repository, and returns their packages in order. */
export async function addPackageFiles(pool: Pool, options: LoadOptions): Promise<Solvable[]> {
  const { packageFiles = [], signal, onWarning } = options;
  const repo = pool.addRepo(COMMAND_LINE_NAME);
  const added = new Map<string, Solvable>();
  for (const file of packageFiles) {
    const path = resolve(file);
    if (added.has(path)) continue;
    const source = await openSource(path, { file, signal, onWarning: ({ message }) => onWarning?.(message) });
    if (!isPackageFormat(source.format)) {
      await source.close();
      throw new RepoError("INVALID_SOURCE", file, "this is not a package file");
    }
    added.set(path, (await source.load(repo)).solvables()[0]);
  }
  return packageFiles.flatMap((file) => added.get(resolve(file)) ?? []);
}
