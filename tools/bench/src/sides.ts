import type { SolvableJson } from "@solvkit/core";
import type { Repositories } from "./inputs.js";
import { ownPath, PYTHON } from "./measure.js";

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
  read(output: string): Answer;
}

/** The command line, as it is started. */
export const SOLVKIT = [process.execPath, ownPath("../../packages/cli/bin/solvkit.js")];

function solvkit(verb: string, { files, arch }: Repositories, rest: readonly string[]): string[] {
  const repos = files.flatMap((file) => ["--repo", file]);
  return [...SOLVKIT, verb, ...repos, "--arch", arch, "--policy", "libsolv", "--json", ...rest];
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

/** `solvkit install`, from the cache if one is named. */
export function ownInstall(repositories: Repositories, names: readonly string[], cache?: string): Side {
  const options = cache === undefined ? ["--no-cache"] : ["--cache-dir", cache];
  return { command: solvkit("install", repositories, [...options, ...names]), read: packagesUnder("steps") };
}

/** `solvkit check`, of repositories that have broken packages. */
export function ownCheck(repositories: Repositories): Side {
  return { command: solvkit("check", repositories, ["--no-cache"]), status: 1, read: packagesUnder("broken") };
}

/** A process that solves for each name of a JSON list in one Debian pool. */
export function ownSolves(mode: "time" | "growth", { arch, files }: Repositories, names: string): Side {
  const flags = mode === "growth" ? ["--expose-gc"] : [];
  const command = [process.execPath, ...flags, ownPath("dist/many-solves.js"), mode, arch, files[0], names];
  return { command, read: readPlans };
}

/** A job of the python3-solv script. */
export function libsolv(
  job: "install" | "many" | "check" | "convert",
  { dist, arch, files }: Repositories,
  args: readonly string[] = [],
): Side {
  return {
    command: [PYTHON, ownPath("peers/libsolv_jobs.py"), job, dist, arch, ...files, "--", ...args],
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
