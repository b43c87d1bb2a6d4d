import { accessSync, constants, statSync } from "node:fs";
import { resolve } from "node:path";
import type { Solvable } from "@solvkit/core";
import { Chksum, fileError } from "@solvkit/io";
import { CommitError } from "./commit-error.js";

/** The local file of each new package, or a function that fetches them all and says where they are. */
export type PackageFiles =
  | ReadonlyMap<Solvable, string>
  | ((
      packages: readonly Solvable[],
      options: { readonly signal?: AbortSignal | undefined },
    ) => ReadonlyMap<Solvable, string> | Promise<ReadonlyMap<Solvable, string>>);

/** The absolute path of every package's file, once each is there and has the checksum that its metadata gives. */
export async function gatherFiles(
  packages: readonly Solvable[],
  source: PackageFiles | undefined,
  signal: AbortSignal | undefined,
): Promise<Map<Solvable, string>> {
  const files = new Map<Solvable, string>();
  if (packages.length === 0) return files;
  const given = typeof source === "function" ? await source(packages, { signal }) : source;
  for (const solvable of packages) {
    signal?.throwIfAborted();
    const path = given?.get(solvable);
    if (path === undefined) throw new CommitError("PACKAGE_FILE_MISSING", `No file was given for ${solvable}`);
    await verify(solvable, path, signal);
    // An absolute path is never taken for an option or a URL.
    files.set(solvable, resolve(path));
  }
  return files;
}

async function verify(solvable: Solvable, path: string, signal: AbortSignal | undefined): Promise<void> {
  try {
    if (!statSync(path).isFile()) throw new Error("is not a regular file");
    accessSync(path, constants.R_OK);
  } catch (cause) {
    const message = `Cannot read the file of ${solvable}: ${fileError(cause, path).message}`;
    throw new CommitError("PACKAGE_FILE_MISSING", message, { cause });
  }
  const expected = solvable.lookupChecksum();
  if (expected === undefined) return;
  const found = (await Chksum.ofFile(expected.type, path, { signal })).hex();
  if (found === expected.hex) return;
  const message = `${path} is not ${solvable}: its ${expected.type} is ${found} instead of ${expected.hex}`;
  throw new CommitError("PACKAGE_FILE_DAMAGED", message);
}
