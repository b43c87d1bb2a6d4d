import { type ChildProcess, spawn } from "node:child_process";
import { chmodSync, copyFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import type { PluginStep } from "@solvkit/commit/plugin";
import { ensure } from "../harness/check.js";
import { ensureSame, type ScratchSystem } from "./scratch-system.js";

/** The command's script. */
export const COMMAND: string = fileURLToPath(new URL("../../../../packages/cli/bin/solvkit.js", import.meta.url));
const PLUGIN = fileURLToPath(new URL("../../peers/commit_plugin.py", import.meta.url));

/** How the command ended. */
export interface Ending {
  readonly status: number | null;
  readonly stdout: string;
  readonly stderr: string;
}

/** Starts the command on a root, in a process group of its own as a shell would. */
export function start(system: ScratchSystem, folder: string, args: readonly string[]): [ChildProcess, Promise<Ending>] {
  const all = [COMMAND, ...args, "--root", system.root, "--repo", folder, "--no-cache", "--json"];
  const child = spawn(process.execPath, all, { detached: true, stdio: ["ignore", "pipe", "pipe"], timeout: 120_000 });
  const output = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"] as const) {
    child[stream].on("data", (chunk) => {
      output[stream] += chunk;
    });
  }
  return [child, new Promise((resolve) => child.on("close", (status) => resolve({ status, ...output })))];
}

/** Runs the command, and fails the check unless it ends with this status. */
export async function run(system: ScratchSystem, folder: string, args: readonly string[], status = 0): Promise<Ending> {
  const ending = await start(system, folder, args)[1];
  const said = `${ending.stdout}${ending.stderr}`.slice(-1500);
  ensure(ending.status === status, `solvkit ${args.join(" ")} ended with ${ending.status}, not ${status}\n${said}`);
  return ending;
}

/** Fails the check unless solvkit reads the root back as having nothing left to do for this request. */
export async function ensureSettled(system: ScratchSystem, folder: string, args: readonly string[]): Promise<void> {
  ensureSame(JSON.parse((await run(system, folder, args)).stdout).steps, [], `what ${args.join(" ")} has left to do`);
}

/** Puts the Python plugin into a folder, and returns the options that run it. */
export function pluginOptions(folder: string): string[] {
  copyFileSync(PLUGIN, join(folder, "listen"));
  chmodSync(join(folder, "listen"), 0o755);
  return ["--plugin-dir", folder];
}

/** `type name stage` for each step of COMMITEND, once the plugin is seen to have heard all messages in order. */
export function takeCommitEnd(system: ScratchSystem): string[] {
  const lines = system.read("heard")?.trim().split("\n") ?? [];
  system.remove("heard");
  const heard: { command: string; body: { TransactionStepList: PluginStep[] } }[] = lines.map((line) =>
    JSON.parse(line),
  );
  const commands = heard.map(({ command }) => command);
  ensureSame(commands, ["PLUGINBEGIN", "COMMITBEGIN", "COMMITEND", "PLUGINEND", "_DISCONNECT"], "the plugin heard");
  const [planned, ended] = [heard[1], heard[2]].map(({ body }) => body.TransactionStepList);
  const unstaged = ended.map(({ type, solvable }) => ({ type, solvable }));
  ensureSame(planned, unstaged, "the steps of COMMITBEGIN");
  return ended.map(({ type, solvable, stage = "todo" }) => `${type} ${solvable.n} ${stage}`);
}
