import { readdirSync, type Stats, statSync } from "node:fs";
import { fileError } from "@solvkit/io";

/** What is at `path`; undefined if nothing is. A place that cannot be looked at is an error. */
export function statIfThere(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ENOTDIR") return undefined;
    throw fileError(error, path);
  }
}

/** The names in a folder, sorted. */
export function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch (error) {
    throw fileError(error, folder);
  }
}
