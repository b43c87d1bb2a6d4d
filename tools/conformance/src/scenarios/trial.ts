import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { homedir, tmpdir } from "node:os";
import { join } from "node:path";
import { type Answer, ownAnswer, type RootFiles, rootFiles, type Scenario, writeFiles } from "@solvkit/scenarios";
import type { Tool } from "./tool.js";

export interface Output {
  /** Negative if a signal ended the program. */
  readonly status: number;
  readonly stdout: string;
  readonly stderr: string;
}

export interface Command {
  readonly program: string;
  readonly args: readonly string[];
  /** All of the environment, besides the path and the locale. */
  readonly env?: Readonly<Record<string, string>>;
  /** Files of the root that only the tool gets. */
  readonly files?: Readonly<Record<string, string>>;
}

export type Runner = (command: Command) => Output | Promise<Output>;

export const BARE_ENVIRONMENT = { PATH: "/usr/sbin:/usr/bin:/sbin:/bin", LC_ALL: "C.UTF-8" };
const TIME_LIMIT_MS = 60_000;

/** The tools wait for their files to reach the disk, which takes no time in memory. */
const SCRATCH = existsSync("/dev/shm") ? "/dev/shm" : tmpdir();

export function spawnCommand({ program, args, env }: Command): Output {
  // In a session of its own, a program finds no terminal to ask on.
  const options = { env: { ...BARE_ENVIRONMENT, ...env }, input: "", timeout: TIME_LIMIT_MS, detached: true };
  const { status, stdout, stderr } = spawnSync(program, args, options);
  return { status: status ?? -1, stdout: String(stdout), stderr: String(stderr) };
}

/** A scratch root for one tool, and the output that the tool has given before. */
export class Bench {
  readonly tool: Tool;
  readonly root: string;
  readonly cache: string;
  /** Hears of every command and its output. */
  onOutput: ((command: Command, output: Output) => void) | undefined;
  readonly #folder: string;

  constructor(tool: Tool) {
    const { SOLVKIT_ANSWERS, XDG_CACHE_HOME = join(homedir(), ".cache") } = process.env;
    const version = createHash("sha256").update(tool.version()).digest("hex").slice(0, 12);
    this.tool = tool;
    this.cache = join(SOLVKIT_ANSWERS ?? join(XDG_CACHE_HOME, "solvkit-scenarios"), `${tool.manager}-${version}`);
    mkdirSync(this.cache, { recursive: true });
    this.#folder = mkdtempSync(join(SCRATCH, "solvkit-scenarios-"));
    this.root = join(this.#folder, "root");
  }

  async trial(scenario: Scenario): Promise<Trial> {
    return new Trial(this, scenario, await rootFiles(scenario, this.root));
  }

  close(): void {
    rmSync(this.#folder, { recursive: true, force: true });
  }
}

/** One scenario on a bench. Each program, and solvkit, finds the root as the scenario describes it. */
export class Trial {
  readonly scenario: Scenario;
  readonly root: string;
  readonly #bench: Bench;
  readonly #files: RootFiles;

  constructor(bench: Bench, scenario: Scenario, files: RootFiles) {
    this.scenario = scenario;
    this.root = bench.root;
    this.#bench = bench;
    this.#files = files;
  }

  /** The same system with another request. */
  with(request: Scenario["request"]): Trial {
    return new Trial(this.#bench, { ...this.scenario, request }, this.#files);
  }

  /** The text of a file of the root. */
  text(path: string): string {
    return String(this.#files[path] ?? "");
  }

  own(onRemark?: (text: string) => void): Promise<Answer> {
    this.#write(this.#files);
    return ownAnswer(this.scenario, this.root, onRemark);
  }

  /** Runs a command, unless it has run on the same files before. In its output the root is called `ROOT`. */
  async run(command: Command, runner: Runner = spawnCommand): Promise<Output> {
    const path = join(this.#bench.cache, this.#key(command));
    const output: Output = existsSync(path)
      ? JSON.parse(readFileSync(path, "utf8"))
      : await this.#runAfresh(command, runner, path);
    this.#bench.onOutput?.(command, output);
    return output;
  }

  async #runAfresh(command: Command, runner: Runner, path: string): Promise<Output> {
    this.#write({ ...this.#files, ...command.files });
    const text = this.#portable(JSON.stringify(await runner(command)));
    const output: Output = JSON.parse(text);
    if (output.status >= 0) {
      writeFileSync(`${path}.${process.pid}`, text);
      renameSync(`${path}.${process.pid}`, path);
    }
    return output;
  }

  #key(command: Command): string {
    const hash = createHash("sha256").update(this.#portable(JSON.stringify(command)));
    for (const [path, content] of Object.entries(this.#files)) {
      hash.update(`\0${path}\0`).update(typeof content === "string" ? this.#portable(content) : content);
    }
    return hash.digest("hex").slice(0, 32);
  }

  #portable(text: string): string {
    return text.replaceAll(this.root, "ROOT");
  }

  #write(files: RootFiles): void {
    rmSync(this.root, { recursive: true, force: true });
    writeFiles(files, this.root);
  }
}

/** Does some work on a new bench, and clears it away however that ends. */
export async function withBench<Result>(tool: Tool, work: (bench: Bench) => Promise<Result>): Promise<Result> {
  const bench = new Bench(tool);
  try {
    return await work(bench);
  } finally {
    bench.close();
  }
}
