import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";

/** An empty directory that is removed after the test. */
export function scratch(): string {
  const directory = realpathSync(mkdtempSync(join(tmpdir(), "solvkit-io-")));
  onTestFinished(() => rmSync(directory, { recursive: true, force: true }));
  return directory;
}

/** The built package, for scripts that run in another process. */
export const BUILT = new URL("../../dist/index.js", import.meta.url).href;

/** Arguments with which Node.js runs `script`, with the package as `io`. */
export function scriptArguments(script: string): string[] {
  return ["--input-type=module", "-e", `import * as io from ${JSON.stringify(BUILT)};\n${script}`];
}

/** `CODE: message` of what `work` throws. */
export async function failureOf(work: () => unknown): Promise<string> {
  try {
    await work();
  } catch (error) {
    return `${(error as { code?: string }).code}: ${(error as Error).message}`;
  }
  return "no failure";
}
