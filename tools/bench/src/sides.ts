import type { SolvableJson } from "@solvkit/core";
import { BenchFailure } from "./failure.js";
import type { Repositories } from "./inputs.js";
import { NODE, ownPath, PYTHON } from "./measure.js";

/** What a side printed. */
export interface Answer {
  /** Packages as `name-version.arch`, or whole plans. Their order does not count. */
  readonly items: readonly string[];
  /** Set where the process times only a part of itself. */
  readonly seconds?: number;
}

/** One of the two programs of a race. */
export interface Side {
  readonly command: readonly string[];
  /** Default 0. */
  readonly status?: number;
  /** Called before each run, and not timed. */
  prepare?(): void;
  read(output: string): Answer;
}

/** The command line, as it is started. */
export const SOLVKIT = [NODE, ownPath("../../packages/cli/bin/solvkit.js")];

/** The command line with these arguments. */
export function solvkitCommand(...args: string[]): string[] {
  return [...SOLVKIT, ...args];
}

function sourceOptions({ files, arch, installed }: Repositories): string[] {
  return [
    ...files.flatMap((file) => ["--repo", file]),
    "--arch",
    arch,
    ...(installed ? ["--installed", installed] : []),
  ];
}

function solvkit(verb: string, repositories: Repositories, rest: readonly string[]): string[] {
  return solvkitCommand(verb, ...sourceOptions(repositories), "--policy", "libsolv", "--json", ...rest);
}

/** Reads a plan that is printed as a table, and fails unless it has these names. */
export function namesAmong(names: readonly string[]): Side["read"] {
  return (output) => {
    const words = new Set(output.split(/\s+/));
    const missing = names.find((name) => !words.has(name));
    if (missing !== undefined) throw new BenchFailure(`The plan lacks ${missing}`);
    return { items: names };
  };
}

/** `solvkit install` with the default policy and output. */
export function ownDefaultInstall(repositories: Repositories, names: readonly string[], options: string[]): Side {
  return {
    command: solvkitCommand("install", ...sourceOptions(repositories), ...options, ...names),
    read: namesAmong(names),
  };
}

function packagesUnder(key: "steps" | "broken"): Side["read"] {
  return (output) => {
    const entries: { package: SolvableJson }[] = JSON.parse(output)[key];
    return { items: entries.map(({ package: { name, evr, arch } }) => `${name}-${evr}.${arch}`) };
  };
}

function readPlans(output: string): Answer {
  const { seconds, plans }: { seconds: number; plans: string[][] } = JSON.parse(output);
  return { seconds, items: plans.map((plan, at) => `plan ${at}: ${plan.sort().join(" ")}`) };
}

/** `solvkit install` as libsolv would answer, without the cache. */
export function ownInstall(repositories: Repositories, names: readonly string[]): Side {
  return { command: solvkit("install", repositories, ["--no-cache", ...names]), read: packagesUnder("steps") };
}

/** `solvkit check`, of repositories that have broken packages. */
export function ownCheck(repositories: Repositories): Side {
  return { command: solvkit("check", repositories, ["--no-cache"]), status: 1, read: packagesUnder("broken") };
}

/** A process that solves for each name of a JSON list in one Debian pool. */
export function ownSolves(mode: "time" | "growth", { arch, files }: Repositories, names: string): Side {
  const flags = mode === "growth" ? ["--expose-gc"] : [];
  const command = [NODE, ...flags, ownPath("dist/many-solves.js"), mode, arch, files[0], names];
  return { command, read: readPlans };
}

/** A job of the python3-solv script. */
export function libsolv(
  job: "install" | "many" | "check" | "convert",
  { dist, arch, files, installed }: Repositories,
  args: readonly string[] = [],
): Side {
  return {
    command: [
      PYTHON,
      ownPath("peers/libsolv_jobs.py"),
      job,
      dist,
      arch,
      ...(installed ? [installed] : []),
      ...files,
      "--",
      ...args,
    ],
    read: job === "many" ? readPlans : (output) => ({ items: output.match(/^\S+/gm) ?? [] }),
  };
}

/** libsolv's `installcheck`, of repositories that have broken packages. */
export function installcheck({ arch, files }: Repositories): Side {
  return {
    command: ["installcheck", arch, ...files],
    status: 1,
    read: (output) => ({ items: output.match(/(?<=^can't install )\S+(?=:$)/gm) ?? [] }),
  };
}
