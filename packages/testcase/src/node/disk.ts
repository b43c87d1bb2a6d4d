import { mkdir, readFile, rename, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { SolvkitError } from "@solvkit/core";
import { messageOf } from "@solvkit/errors/internal";

const MAX_UNPACKED_SIZE = 500 * 2 ** 20;

function failure(path: string, cause: unknown): SolvkitError {
  const message = messageOf(cause);
  // Node.js words it as "ENOENT: no such file or directory, open 'path'".
  return new SolvkitError("FILE_ERROR", `${path}: ${/^E[A-Z]+: ([^,]+)/.exec(message)?.[1] ?? message}`, { cause });
}

/** The content of a file that is plain or compressed with gzip. */
export async function readPlainOrGzip(path: string): Promise<Uint8Array> {
  try {
    if (/\.(xz|lzma|zst|zck|bz2|lz4)$/.test(path)) throw new Error("only gzip is built in; unpack the file first");
    const bytes = await readFile(path);
    return bytes[0] === 0x1f && bytes[1] === 0x8b ? gunzipSync(bytes, { maxOutputLength: MAX_UNPACKED_SIZE }) : bytes;
  } catch (error) {
    throw failure(path, error);
  }
}

/** Writes files into a folder, compressing those named `.gz`. None takes its name before all are written. */
export async function writeFiles(folder: string, files: ReadonlyMap<string, string>): Promise<void> {
  const draft = (name: string): string => join(folder, `.${name}.${process.pid}.part`);
  try {
    await mkdir(folder, { recursive: true });
    for (const [name, text] of files) await writeFile(draft(name), name.endsWith(".gz") ? gzipSync(text) : text);
    for (const name of files.keys()) await rename(draft(name), join(folder, name));
  } catch (error) {
    await Promise.allSettled([...files.keys()].map((name) => rm(draft(name), { force: true })));
    throw failure(folder, error);
  }
}
