import type { Stats } from "node:fs";
import { codeOf } from "@solvkit/errors/internal";
import { fileError } from "@solvkit/io";

/** What is at `path`; undefined if nothing is. A place that cannot be looked at is an error. */
export function statIfThere(path: string): Stats | undefined {
  try {
    return process.getBuiltinModule("node:fs").statSync(path, { throwIfNoEntry: false });
  } catch (error) {
    if (codeOf(error) === "ENOTDIR") return undefined;
    throw fileError(error, path);
  }
}
