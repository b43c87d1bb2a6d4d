import { spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync } from "node:fs";
import { codeOf, messageOf } from "@solvkit/errors/internal";
import { CommitError } from "./commit-error.js";
import { openPipes } from "./named-pipes.js";

/** How to run rpm or dpkg. */
export interface ToolOptions {
  readonly root: string;
  /** Gets the output as it arrives. Without it, the standard output is returned. */
  readonly output?: (text: string) => void;
  /** What to leave out of the standard error. */
  readonly noise?: RegExp;
  readonly env?: Readonly<Record<string, string>>;
  /** Whether scripts can open the outputs again, as /dev/stdout and /dev/stderr. */
  readonly realPipes?: boolean;
  /** A command that gets the tool's command as further arguments, and runs it. */
  readonly launcher?: readonly string[];
}

/** How a tool ended. */
export interface ToolResult {
  readonly stdout: string;
  /** The end of the standard error. */
  readonly stderr: string;
  /** Undefined if it succeeded. */
  readonly error: CommitError | undefined;
  readonly wasKilled: boolean;
}

const STDERR_KEPT = 2 ** 22;
/** Milliseconds to wait for output after the exit: a daemon that a script started may hold the pipes for ever. */
const DRAIN_DELAY = 500;
const SYSTEM_PATH = "/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin";

function environment({ root, env }: ToolOptions): NodeJS.ProcessEnv {
  const { PATH, TMPDIR, ...inherited } = process.env;
  // Errors are parsed, so they stay untranslated. This machine's temporary folder does not exist in another root.
  const base = { ...inherited, LANGUAGE: "C", PATH: PATH ? `${PATH}:${SYSTEM_PATH}` : SYSTEM_PATH, ...env };
  // In another root, systemctl must not reach for a running systemd.
  return root === "/" ? { ...base, TMPDIR } : { SYSTEMD_OFFLINE: "1", ...base };
}

/**
 * Runs a tool with no shell, input or terminal. Unlike io's `runProgram`, it gives the tool a process group of its
 * own and never stops it, so that Ctrl-C cannot tear a step apart.
 */
export async function tryTool(program: string, args: readonly string[], options: ToolOptions): Promise<ToolResult> {
  const pipes = options.realPipes ? await openPipes() : undefined;
  const [first, ...rest] = [...(options.launcher ?? []), program, ...args];
  const child = spawn(first, rest, {
    detached: true,
    stdio: ["ignore", pipes?.[0].writer ?? "pipe", pipes?.[1].writer ?? "pipe"],
    env: environment(options),
  });
  for (const { writer } of pipes ?? []) closeSync(writer);
  const streams = pipes?.map(({ reader }) => reader) ?? [child.stdout, child.stderr];
  const drained = Promise.all(streams.map((stream) => stream && new Promise((done) => stream.on("close", done))));
  let [stdout, stderr] = ["", ""];
  streams[0]?.setEncoding("utf8").on("data", (text: string) => {
    if (options.output) options.output(text);
    else stdout += text;
  });
  streams[1]?.setEncoding("utf8").on("data", (chunk: string) => {
    const text = options.noise ? chunk.replace(options.noise, "") : chunk;
    if (text === "") return;
    stderr += text;
    if (stderr.length > 2 * STDERR_KEPT) stderr = stderr.slice(-STDERR_KEPT);
    options.output?.(text);
  });
  const [status, signal] = await once(child, "exit").catch((cause: unknown) => {
    const reason = codeOf(cause) === "ENOENT" ? "it is not installed" : messageOf(cause);
    throw new CommitError("TOOL_NOT_FOUND", `Cannot run ${first}: ${reason}`, { cause });
  });
  const hangUp = () => streams.map((stream) => stream?.destroy());
  const drain = setTimeout(() => setImmediate(hangUp), DRAIN_DELAY);
  await drained;
  clearTimeout(drain);
  const how = signal ? `was ended by ${signal}` : `failed with status ${status}`;
  const tail = stderr.slice(-1000).trim().split("\n").slice(-8).join("\n");
  const error = status === 0 ? undefined : new CommitError("TOOL_FAILED", `${program} ${how}${tail && `: ${tail}`}`);
  return { stdout, stderr, error, wasKilled: signal !== null };
}

/** As {@link tryTool}, but throws if the tool fails. Returns the standard output. */
export async function runTool(program: string, args: readonly string[], options: ToolOptions): Promise<string> {
  const { stdout, error } = await tryTool(program, args, options);
  if (error) throw error;
  return stdout;
}
