import { lstat, mkdtemp, readdir, rm } from "node:fs/promises";
import { hostname, tmpdir } from "node:os";
import { join } from "node:path";
import { codeOf } from "@solvkit/errors/internal";
import { Chksum, fileError } from "@solvkit/io";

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

/** A temporary folder whose name tells whose it is, so that a later run can remove it if this one is killed. */
export async function packageFolder(): Promise<string> {
  const prefix = `solvkit-packages-${new Chksum("sha256").add(hostname()).hex().slice(0, 8)}-`;
  await removeLeftovers(tmpdir(), new RegExp(`^${prefix}(\\d+)-\\w{6}$`));
  return mkdtemp(join(tmpdir(), `${prefix}${process.pid}-`)).catch((error: unknown) => {
    throw fileError(error, tmpdir());
  });
}
