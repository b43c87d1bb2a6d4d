import { lstatSync } from "node:fs";
import { relative } from "node:path";
import { IoError } from "@solvkit/io";
import { attempt } from "../file-access.js";
import type { Context } from "../plan/context.js";

/** Those of the system's files that are not empty. */
export function filesWithContent(paths: readonly string[], context: Context): string[] {
  return paths.map((path) => context.inRoot(path)).filter((path) => context.disk.stat(path)?.size);
}

/** The readers follow links as this machine does, so those inside a database must not lead elsewhere. */
export function checkLinks(paths: readonly string[], { root = "/", disk }: Context): void {
  for (const path of root === "/" ? [] : paths) {
    if (!attempt(path, () => lstatSync(path, { throwIfNoEntry: false }))?.isSymbolicLink()) continue;
    if (disk.stat(path)?.ino === disk.stat(disk.inRoot(root, relative(root, path)))?.ino) continue;
    throw new IoError("UNSAFE_PATH", "this link in the package database leads out of the root", { path });
  }
}
