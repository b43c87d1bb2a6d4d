import { mkdirSync, realpathSync } from "node:fs";
import { codeOf, messageOf } from "@solvkit/errors/internal";
import { acquireLock, fileError, IoError, type Lock, resolveInRoot } from "@solvkit/io";
import { CommitError } from "./commit-error.js";

/** Makes the root if it is missing, and returns its real path. */
export function openRoot(root: string): string {
  if (typeof root !== "string" || root === "") throw new CommitError("ROOT_UNUSABLE", "A commit needs a root folder");
  try {
    mkdirSync(root, { recursive: true });
    return realpathSync(root);
  } catch (cause) {
    const isFile = codeOf(cause) === "EEXIST";
    const reason = isFile ? "it is not a folder" : fileError(cause, root).reason;
    throw new CommitError("ROOT_UNUSABLE", `Cannot use ${root} as a root: ${reason}`, { cause });
  }
}

/** Keeps other commits out of a root. */
export async function lockRoot(root: string, timeout: number, signal: AbortSignal | undefined): Promise<Lock> {
  try {
    return await acquireLock(resolveInRoot(root, "var/lib/solvkit/commit.lock"), { timeout, signal });
  } catch (cause) {
    const isBusy = cause instanceof IoError && cause.code === "LOCK_TIMEOUT";
    if (isBusy) throw new CommitError("ROOT_LOCKED", `Another commit is running: ${cause.message}`, { cause });
    throw new CommitError("ROOT_UNUSABLE", `Cannot lock ${root}: ${messageOf(cause)}`, { cause });
  }
}
