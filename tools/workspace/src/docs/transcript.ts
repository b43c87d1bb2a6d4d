import { spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, openSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Block } from "./markdown.js";

/** A command of a page, with what it prints on both streams and its exit status. */
export interface Exchange {
  readonly line: number;
  readonly command: string;
  readonly output: string;
  readonly status: number;
}

const END = "@@ the command ended with ";
const TIME_LIMIT_MS = 50_000;

/** The values of a mark such as `needs=dpkg,tar`. */
export function marked({ marks }: Block, key: string): string[] {
  return marks.flatMap((mark) => (mark.startsWith(`${key}=`) ? mark.slice(key.length + 1).split(",") : []));
}

/** What a block claims. A block with `file=NAME` stands for the command that saves it. */
export function exchangesIn(block: Block): Exchange[] {
  const { line, language, code } = block;
  const [file] = marked(block, "file");
  if (file !== undefined) return [{ line, command: `cat >${file} <<'@@'\n${code}@@`, output: "", status: 0 }];
  if (language !== "console") return [];
  if (!code.startsWith("$ ")) throw new Error(`The console block at line ${line} does not start with "$ "`);
  return [...code.matchAll(/^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)/gm)].map(({ 1: command, 2: output, index }) => ({
    line: line + code.slice(0, index).split("\n").length - 1,
    command,
    output: output.trimEnd(),
    status: Number(/# status (\d+)$/.exec(command)?.[1] ?? 0),
  }));
}

/** Whether a page shows this output. `...` stands for any text in its line, and alone for any number of lines. */
export function shows(shown: string, output: string): boolean {
  const patternOf = (line: string): string => {
    const parts = line.split("...").map((part) => part.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&"));
    return line.trim() === "..." ? "(?:.*\\n)*" : `${parts.join(".*")}\\n`;
  };
  return new RegExp(`^${shown.split("\n").map(patternOf).join("")}$`).test(`${output}\n`);
}

/** Runs the commands in one shell and gives what really happened, in the page's words wherever those fit. */
export async function replay(
  exchanges: readonly Exchange[],
  cwd: string,
  env: NodeJS.ProcessEnv & { HOME: string },
): Promise<Exchange[]> {
  const [script, log] = ["script", "log"].map((name) => join(env.HOME, name));
  writeFileSync(script, exchanges.map(({ command }) => `${command}\nprintf '\\n${END}%s\\n' $?\n`).join(""));
  // One file for both streams keeps their order, and a group of its own lets a page's server end with the page.
  const fd = openSync(log, "a");
  const shell = spawn("sh", [script], { cwd, env, stdio: ["ignore", fd, fd], detached: true, timeout: TIME_LIMIT_MS });
  closeSync(fd);
  await once(shell, "exit");
  try {
    if (shell.pid !== undefined) process.kill(-shell.pid);
  } catch {
    // Nothing was left running.
  }
  const parts = readFileSync(log, "utf8").split(new RegExp(`\\n${END}(\\d+)\\n`));
  return exchanges.map((exchange, at) => {
    const output = (parts[2 * at] ?? "").replace(/ +$/gm, "").trimEnd();
    const status = Number(parts[2 * at + 1]);
    return { ...exchange, output: shows(exchange.output, output) ? exchange.output : output, status };
  });
}
