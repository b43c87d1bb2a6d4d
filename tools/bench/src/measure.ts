import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { BenchFailure } from "./failure.js";

/** The Python that has libsolv's bindings. */
export const PYTHON = process.env.SOLVKIT_PYTHON ?? "/usr/bin/python3";

/** The Node.js that runs solvkit. */
export const NODE = process.env.SOLVKIT_NODE ?? process.execPath;

/** A path of this package, given from its top folder. */
export function ownPath(path: string): string {
  return fileURLToPath(new URL(`../${path}`, import.meta.url));
}

/** What one process cost. */
export interface Cost {
  readonly seconds: number;
  /** User and system time, on all cores. */
  readonly processorSeconds: number;
  /** The largest resident set. */
  readonly peakBytes: number;
}

/** A process that has ended. */
export interface Run extends Cost {
  /** The file that holds its standard output, until the next run. */
  readonly outputPath: string;
  output(): string;
}

/** Runs a command with its output sent to a file in `folder`. Fails unless it ends with the expected status. */
export function measure(command: readonly string[], folder: string, expectedStatus = 0): Run {
  // Node.js reads the extra certificates at every start, whether or not it needs them.
  const { NODE_EXTRA_CA_CERTS: _, ...env } = process.env;
  const outputPath = join(folder, "output");
  const args = [ownPath("peers/measure.py"), outputPath, ...command];
  const { error, status, stdout, stderr } = spawnSync(PYTHON, args, { env, encoding: "utf8", maxBuffer: Infinity });
  if (error || status !== 0) throw new BenchFailure(`${command[0]} could not be run: ${error?.message ?? stderr}`);
  const cost: Cost & { status: number } = JSON.parse(stdout);
  const output = (): string => readFileSync(outputPath, "utf8");
  if (cost.status !== expectedStatus) {
    const said = (stderr || output()).slice(0, 500);
    throw new BenchFailure(`${command.join(" ").slice(0, 500)} ended with status ${cost.status}\n${said}`);
  }
  return { ...cost, outputPath, output };
}
