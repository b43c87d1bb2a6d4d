import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type Check, CheckFailure, type Context } from "./check.js";

/** How a check ended. */
export interface Outcome {
  readonly passed: boolean;
  /** The measured figure, or why the check failed. */
  readonly text: string;
}

/** Runs one check, and removes its scratch folders however it ends. */
export async function runCheck(check: Check, settings: Omit<Context, "scratch">): Promise<Outcome> {
  const folders: string[] = [];
  const scratch = (): string => {
    const folder = mkdtempSync(join(tmpdir(), "solvkit-conformance-"));
    folders.push(folder);
    return folder;
  };
  try {
    return { passed: true, text: await check.run({ ...settings, scratch }) };
  } catch (error) {
    if (error instanceof CheckFailure) return { passed: false, text: error.message };
    return { passed: false, text: (error instanceof Error && error.stack) || String(error) };
  } finally {
    for (const folder of folders) rmSync(folder, { recursive: true, force: true });
  }
}
