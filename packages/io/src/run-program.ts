import type { ChildProcessWithoutNullStreams } from "node:child_process";
import { codeOf } from "@solvkit/errors/internal";
import { fs } from "./builtins.js";
import { fileError, IoError } from "./io-error.js";
import { sizeLimit } from "./size-limit.js";

/** Options of {@link runProgram}. */
export interface RunOptions {
  /** The working directory. */
  cwd?: string | undefined;
  /** Changes to this process's environment; `undefined` removes a variable. */
  env?: Readonly<Record<string, string | undefined>> | undefined;
  /** The standard input. Default: empty. */
  input?: string | Uint8Array | undefined;
  /** What a status other than 0 does: `"throw"` (default) `PROGRAM_FAILED`, or `"return"` the result. */
  onFailure?: "throw" | "return" | undefined;
  /** Called with output as it arrives. */
  onOutput?: ((text: string, stream: "stdout" | "stderr") => void) | undefined;
  /** Milliseconds after which the program is stopped, with `PROGRAM_TIMEOUT`. Default: no limit. */
  timeout?: number | undefined;
  /** Bytes of output after which the program is stopped, with `SIZE_LIMIT`. Default: 256 MiB. */
  maxOutput?: number | undefined;
  /** Stops the program. */
  signal?: AbortSignal | undefined;
}

/** How a program ended, and what it wrote, as UTF-8. */
export interface RunResult {
  /** The exit status; null when a signal ended it. */
  readonly status: number | null;
  /** The signal that ended it, such as `SIGKILL`. */
  readonly signal: string | null;
  readonly stdout: string;
  readonly stderr: string;
}

/** Milliseconds that a program has between SIGTERM and SIGKILL. */
const KILL_DELAY = 2000;
/** Milliseconds to wait for output after the exit: a daemon that the program started may hold the pipes for ever. */
const DRAIN_DELAY = 1000;

/** Runs a program, found through PATH, with exactly these arguments. No shell is involved. */
export async function runProgram(
  program: string,
  args: readonly string[] = [],
  options: RunOptions = {},
): Promise<RunResult> {
  options.signal?.throwIfAborted();
  const maxOutput = sizeLimit(options.maxOutput, 2 ** 28);
  const result = await supervise(await start(program, args, options), program, maxOutput, options);
  if (result.status === 0 || options.onFailure === "return") return result;
  const how = result.signal ? `was ended by ${result.signal}` : `failed with status ${result.status}`;
  const lastLine = result.stderr.trimEnd().split("\n").at(-1)?.slice(0, 500);
  throw new IoError("PROGRAM_FAILED", lastLine ? `${how}: ${lastLine}` : how, { path: program, cause: result });
}

async function start(program: string, args: readonly string[], { cwd, env }: RunOptions) {
  if (cwd !== undefined) {
    try {
      // Otherwise a missing directory would be reported as a missing program.
      fs().accessSync(`${cwd}/.`);
    } catch (error) {
      throw fileError(error, cwd);
    }
  }
  try {
    const { spawn } = process.getBuiltinModule("node:child_process");
    const child = spawn(program, args, { cwd, env: { ...process.env, ...env } });
    await new Promise((resolve, reject) => child.on("spawn", resolve).on("error", reject));
    return child;
  } catch (cause) {
    const code = codeOf(cause);
    if (code === "ENOENT") throw new IoError("PROGRAM_NOT_FOUND", "no such program", { path: program, cause });
    if (!code.startsWith("ERR_INVALID_ARG")) throw fileError(cause, program);
    throw new IoError("INVALID_ARGUMENT", "the name and arguments must be text without NUL", { path: program, cause });
  }
}

async function supervise(
  child: ChildProcessWithoutNullStreams,
  path: string,
  maxOutput: number,
  { input, timeout, signal, onOutput }: RunOptions,
): Promise<RunResult> {
  const output = { stdout: "", stderr: "" };
  const timers: NodeJS.Timeout[] = [];
  let size = 0;
  let failure: { error: unknown } | undefined;

  function stop(error: unknown): void {
    if (failure) return;
    failure = { error };
    child.kill("SIGTERM");
    timers.push(setTimeout(() => child.kill("SIGKILL"), KILL_DELAY));
  }
  const abort = () => stop(signal?.reason);
  signal?.addEventListener("abort", abort);
  if (signal?.aborted) abort();
  if (timeout !== undefined && timeout < 2 ** 31) {
    const expire = () => stop(new IoError("PROGRAM_TIMEOUT", `did not finish within ${timeout} ms`, { path }));
    const timer = setTimeout(expire, timeout);
    child.on("exit", () => clearTimeout(timer));
  }

  for (const stream of ["stdout", "stderr"] as const) {
    child[stream].setEncoding("utf8").on("data", (text: string) => {
      if (failure) return;
      size += Buffer.byteLength(text);
      try {
        if (size > maxOutput) throw new IoError("SIZE_LIMIT", `wrote more than ${maxOutput} bytes`, { path });
        output[stream] += text;
        onOutput?.(text, stream);
      } catch (error) {
        stop(error);
      }
    });
    // The immediate lets output be read that arrived while the event loop was busy.
    const hangUp = () => setImmediate(() => child[stream].destroy());
    child.on("exit", () => timers.push(setTimeout(hangUp, failure ? 0 : DRAIN_DELAY).unref()));
  }
  // A program is free to exit without reading its input.
  child.stdin.on("error", () => {}).end(input);

  await new Promise((resolve) => child.on("close", resolve));
  for (const timer of timers) clearTimeout(timer);
  signal?.removeEventListener("abort", abort);
  if (failure) throw failure.error;
  return { status: child.exitCode, signal: child.signalCode, ...output };
}
