import { readFileSync, rmSync } from "node:fs";
import { fileError, resolveInRoot, writeFileAtomicSync } from "@solvkit/io";

/**
 * rpm's database has no state between absent and installed. After a kill it lists packages whose %posttrans never ran
 * and whose old versions are still there, so this file names the packages of a transaction until that has ended.
 */
export const JOURNAL = "var/lib/solvkit/rpm-unfinished";

/** The labels of the packages whose transaction did not end. */
export function readJournal(root: string): string[] {
  const path = resolveInRoot(root, JOURNAL);
  try {
    return readFileSync(path, "utf8").match(/\S+/g) ?? [];
  } catch (cause) {
    const error = fileError(cause, path);
    if (error.code === "FILE_NOT_FOUND" || error.code === "NOT_DIRECTORY") return [];
    throw error;
  }
}

/** Replaces the journal in one step. An empty one is no file. */
export function writeJournal(root: string, labels: readonly string[]): void {
  const path = resolveInRoot(root, JOURNAL);
  if (labels.length === 0) rmSync(path, { force: true });
  else writeFileAtomicSync(path, `${[...new Set(labels)].join("\n")}\n`);
}
