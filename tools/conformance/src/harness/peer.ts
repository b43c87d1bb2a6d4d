import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { CheckFailure, ensure } from "./check.js";

/** How to run another project's program. */
export interface PeerOptions {
  readonly input?: string | Uint8Array;
  readonly cwd?: string;
  /** Added to this process's environment. */
  readonly env?: Readonly<Record<string, string>>;
  /** The exit statuses that are answers and not failures. Default: 0. */
  readonly statuses?: readonly number[];
  /** Default: ten minutes. */
  readonly timeoutMs?: number;
}

/** What a program left behind. */
export interface PeerResult {
  readonly status: number;
  /** Standard output as it came. */
  readonly bytes: Buffer;
  readonly stdout: string;
  readonly stderr: string;
}

/** Runs a program without a shell, in the C locale. Fails the check if it is missing or ends badly. */
export function runPeer(program: string, args: readonly string[], options: PeerOptions = {}): PeerResult {
  const { input, cwd, env, statuses = [0], timeoutMs = 600_000 } = options;
  const { error, status, signal, stdout, stderr } = spawnSync(program, args, {
    input,
    cwd,
    env: { ...process.env, LC_ALL: "C", ...env },
    timeout: timeoutMs,
    maxBuffer: 2 ** 30,
  });
  const code = error && "code" in error ? error.code : undefined;
  if (code === "ENOENT") throw new CheckFailure(`This check needs the program ${program}, which is not installed`);
  // A program may end before it has read all of its input.
  if (error && code !== "EPIPE") throw new CheckFailure(`${program} could not be run: ${error.message}`);
  ensure(
    status !== null && statuses.includes(status),
    `${[program, ...args].join(" ").slice(0, 300)} ended with ${signal ?? `status ${status}`}\n${stderr.toString().slice(-2000)}`,
  );
  return {
    status,
    bytes: stdout,
    get stdout(): string {
      return stdout.toString();
    },
    stderr: stderr.toString(),
  };
}

/** The Python that has libsolv's and dnf's bindings. */
export const PYTHON = process.env.SOLVKIT_PYTHON ?? "/usr/bin/python3";

/** The path of a file in `peers/`. */
export function peerPath(name: string): string {
  return fileURLToPath(new URL(`../../peers/${name}`, import.meta.url));
}

/** Runs a script of `peers/`. */
export function runPython(script: string, args: readonly string[] = [], options: PeerOptions = {}): PeerResult {
  return runPeer(PYTHON, ["-B", peerPath(script), ...args], options);
}

/** Gives a script of `peers/` one JSON document on standard input, and returns the one that it prints. */
export function askPython<Answer>(script: string, request: unknown): Answer {
  return JSON.parse(runPython(script, [], { input: JSON.stringify(request) }).stdout) as Answer;
}
