import { readFile, stat } from "node:fs/promises";
import { codeOf, messageOf } from "@solvkit/errors/internal";
import { IoError, writeFileAtomic } from "@solvkit/io";
import { checkSize } from "../encoding.js";
import { IniError } from "../errors.js";

/** Turns the system's failures into errors that name the file. */
export async function onFile<Result>(file: string, verb: string, action: () => Promise<Result>): Promise<Result> {
  try {
    return await action();
  } catch (cause) {
    if (cause instanceof IniError) throw cause;
    const reason = cause instanceof IoError ? cause.reason : messageOf(cause);
    throw new IniError("INI_IO", `cannot be ${verb}: ${reason}`, { file }, { cause });
  }
}

function ignoreMissing(error: unknown): undefined {
  if (codeOf(error) === "ENOENT") return undefined;
  throw error;
}

/** A file's bytes, or `undefined` if there is no such file. */
export function readIfPresent(file: string): Promise<Buffer | undefined> {
  return onFile(file, "read", async () => {
    const stats = await stat(file).catch(ignoreMissing);
    if (!stats) return undefined;
    if (!stats.isFile()) throw new Error("it is not a regular file");
    checkSize(stats.size, file);
    return readFile(file);
  });
}

/** Replaces a file in one step, keeping its mode, its owner where that is allowed, and any link to it. */
export function replaceFile(file: string, bytes: Uint8Array, modeIfNew?: number): Promise<void> {
  return onFile(file, "written", () => writeFileAtomic(file, bytes, { modeIfNew }));
}
