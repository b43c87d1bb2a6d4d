import { accessSync, constants, createReadStream, readFileSync } from "node:fs";
import { codeOf } from "@solvkit/errors/internal";
import { fileError, joinInside } from "@solvkit/io";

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

/** Whether this user may not read a file or folder, which for an optional one is no error. */
export function isForbidden(path: string): boolean {
  try {
    accessSync(path, constants.R_OK);
    return false;
  } catch (error) {
    return codeOf(error) === "EACCES";
  }
}

/** A path from metadata below a folder. `./` is the folder itself. */
export function insideFolder(folder: string, path: string): string {
  return /^[./]*$/.test(path) && !path.includes("..") ? folder : joinInside(folder, path);
}

/** The file is opened only if someone reads it. */
export async function* chunksOf(file: string, start = 0): AsyncGenerator<Uint8Array> {
  try {
    yield* createReadStream(file, { start });
  } catch (error) {
    throw fileError(error, file);
  }
}
