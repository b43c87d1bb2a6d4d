import { existsSync, readdirSync } from "node:fs";
import { join, resolve } from "node:path";
import { ensure } from "./check.js";

/** The absolute path of a file or folder in the corpus. Fails the check if it is not there. */
export function corpusPath(...parts: string[]): string {
  const root = process.env.SOLVKIT_CORPUS;
  ensure(root, "Set SOLVKIT_CORPUS to the folder that holds the corpus");
  const path = resolve(root, ...parts);
  ensure(existsSync(path), `The corpus lacks ${path}`);
  return path;
}

/** The file of a corpus folder whose name matches, for names that start with a checksum. */
export function corpusFile(folder: string, pattern: RegExp): string {
  const path = corpusPath(folder);
  const name = readdirSync(path)
    .sort()
    .find((entry) => pattern.test(entry));
  ensure(name, `No file in ${path} matches ${pattern}`);
  return join(path, name);
}
