import { lstat, readdir, rm } from "node:fs/promises";
import { join } from "node:path";
import { codeOf } from "@solvkit/errors/internal";

/** After this long a process id may well be another process's. */
const MAX_AGE_MS = 24 * 3600 * 1000;

/** The temporary files of `writeFileAtomic()`. */
export const DRAFT: RegExp = /^\.solvkit-(\d+)-[\da-z]*\.tmp$/;

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === "EPERM";
  }
}

/** Removes what killed processes have left in a folder. `pattern` captures the process id in a name. Never fails. */
export async function removeLeftovers(folder: string, pattern: RegExp): Promise<void> {
  for (const name of await readdir(folder).catch(() => [])) {
    const pid = pattern.exec(name)?.[1];
    const path = join(folder, name);
    const stats = pid === undefined ? undefined : await lstat(path).catch(() => undefined);
    if (stats === undefined || (isRunning(Number(pid)) && Date.now() - stats.mtimeMs < MAX_AGE_MS)) continue;
    await rm(path, { recursive: true, force: true }).catch(() => undefined);
  }
}
