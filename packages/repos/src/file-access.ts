import { readFileSync } from "node:fs";
import { fileError } from "@solvkit/io";

/** Runs a call of `node:fs` on `path`, whose failure becomes an `IoError`. */
export function attempt<T>(path: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw fileError(error, path);
  }
}

export function readWhole(path: string): Buffer {
  return attempt(path, () => readFileSync(path));
}
