import { LOADERS } from "./commands/table.js";
import { describeError, Status, usageError } from "./failure.js";
import { parseCommandLine } from "./options/parse.js";
import { Output } from "./terminal/output.js";

declare const SOLVKIT_VERSION: string;

async function startLogging(verbosity: number): Promise<void> {
  const { setDefaultLogger, StderrAppender } = await import("solvkit/logger");
  setDefaultLogger(new StderrAppender({ level: verbosity > 1 ? "debug" : "info", pattern: "[%5r ms] %c: %m" }));
}

async function dispatch(args: readonly string[], output: Output): Promise<number> {
  const { command, operands, options } = parseCommandLine(args);
  if (options.version) {
    output.result({ ok: true, version: SOLVKIT_VERSION }, () => [`solvkit ${SOLVKIT_VERSION}`]);
    return Status.done;
  }
  if (options.help) {
    const lines = (await import("./text/help.js")).helpLines(command);
    output.result({ ok: true, help: lines.map((line) => (typeof line === "string" ? line : line.text)) }, () => lines);
    return Status.done;
  }
  if (command === undefined) throw usageError('Name a command, such as "install"; "solvkit --help" lists them');
  if (options.verbose) await startLogging(options.verbose.length);
  return (await LOADERS[command]())({ command, operands, options, output });
}

/** Runs the command line `args`, and returns the exit status. It never throws. */
export async function main(args: readonly string[]): Promise<number> {
  // --json must be known even if the rest cannot be parsed.
  const switches = args.slice(0, args.includes("--") ? args.indexOf("--") : undefined);
  const output = new Output({ json: switches.includes("--json") });
  try {
    return await dispatch(args, output);
  } catch (error) {
    const { status, code, message } = describeError(error);
    output.fail(code, message);
    const isVerbose = switches.some((arg) => /^(--verbose|-v+)$/.test(arg));
    if (isVerbose && status === Status.internal && error instanceof Error)
      output.remark(error.stack?.split("\n") ?? []);
    return status;
  } finally {
    output.progress.finish();
  }
}
