import type { Stats } from "node:fs";
import { mkdir, open, readFile, readlink, realpath, rename, rm, stat } from "node:fs/promises";
import { dirname, join, resolve } from "node:path";
import { codeOf } from "@solvkit/errors/internal";
import { checkSize } from "../encoding.js";
import { IniError } from "../errors.js";

/** Turns the system's failures into errors that name the file. */
export async function onFile<Result>(file: string, verb: string, action: () => Promise<Result>): Promise<Result> {
  try {
    return await action();
  } catch (cause) {
    if (cause instanceof IniError) throw cause;
    throw new IniError("INI_IO", `cannot be ${verb}: ${(cause as Error).message}`, { file }, { cause });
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
export function replaceFile(file: string, bytes: Uint8Array, modeIfNew = 0o666): Promise<void> {
  return onFile(file, "written", async () => {
    const target = await followLinks(file);
    const old: Stats | undefined = await stat(target).catch(ignoreMissing);
    await mkdir(dirname(target), { recursive: true });
    const temporary = join(dirname(target), `.${crypto.randomUUID()}.tmp`);
    const handle = await open(temporary, "wx", old ? 0o600 : modeIfNew);
    try {
      await handle.writeFile(bytes);
      if (old) {
        // Only root may give a file away, but a member of its group may keep that.
        await handle.chown(old.uid, old.gid).catch(() => handle.chown(-1, old.gid).catch(() => {}));
        await handle.chmod(old.mode & 0o7777);
      }
      await handle.sync();
      await handle.close();
      await rename(temporary, target);
    } catch (error) {
      await handle.close();
      await rm(temporary, { force: true });
      throw error;
    }
  });
}

/** The path at the end of a chain of links, even if nothing is there yet. */
async function followLinks(file: string): Promise<string> {
  const real = await realpath(file).catch(ignoreMissing);
  if (real !== undefined) return real;
  const link = await readlink(file).catch(ignoreMissing);
  return link === undefined ? file : followLinks(resolve(await realpath(dirname(file)), link));
}
