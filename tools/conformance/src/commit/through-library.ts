import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { type CommitOptions, type CommitResult, commit, rootJobs } from "@solvkit/commit";
import { type Job, type Policy, Pool, type Solvable } from "@solvkit/core";
import { findRpmdb, loadDebFiles, loadDpkgDatabase, loadRpmdb, loadRpmFiles } from "@solvkit/readers/node";
import { Solver } from "@solvkit/solver";
import { ensure } from "../harness/check.js";
import { runPeer } from "../harness/peer.js";
import type { ScratchSystem } from "./scratch-system.js";

/** What to ask of the solver, and options for the commit. */
export interface Request extends Partial<CommitOptions> {
  readonly install?: readonly string[];
  readonly erase?: readonly string[];
  /** Make the installed packages follow the folder, up or down. */
  readonly sync?: boolean;
  readonly multiversion?: readonly string[];
  readonly policy?: Policy;
  /** Called between the solve and the commit. */
  readonly meanwhile?: () => void;
}

let nativeArch: string | undefined;

/** The architecture of this machine's dpkg. */
export function dpkgArch(): string {
  nativeArch ??= runPeer("dpkg", ["--print-architecture"]).stdout.trim();
  return nativeArch;
}

async function loadPool({ dist, root }: ScratchSystem, folder: string, policy: Policy | undefined) {
  const pool = new Pool({ dist, policy, arch: dist === "deb" ? dpkgArch() : undefined });
  if (dist === "deb") pool.archPolicy = `${dpkgArch()}:m68k`;
  pool.installed = pool.addRepo("@System");
  const database = dist === "rpm" ? await findRpmdb(root) : join(root, "var/lib/dpkg/status");
  if (database && existsSync(database)) await (dist === "rpm" ? loadRpmdb : loadDpkgDatabase)(pool.installed, database);
  const repo = pool.addRepo("packages");
  const paths = readdirSync(folder).map((name) => join(folder, name));
  await (dist === "rpm" ? loadRpmFiles : loadDebFiles)(repo, paths, { checksum: "sha256" });
  return { pool, files: new Map(repo.solvables().map((solvable, index) => [solvable, paths[index]])) };
}

/** Solves a request for a root with the packages of a folder, and commits the plan. */
export async function tryCommit(system: ScratchSystem, folder: string, request: Request): Promise<CommitResult> {
  const { install = [], erase = [], multiversion = [] } = request;
  const { pool, files } = await loadPool(system, folder, request.policy);
  const jobsFor = (action: Job["action"], specs: readonly string[]) =>
    specs.flatMap((spec) => pool.select(spec).jobs(action, { cleanDeps: action === "erase" }));
  const installs = jobsFor("install", install);
  const solver = new Solver(pool, { flags: { allowUninstall: true } });
  const problems = solver.solve([
    ...rootJobs(pool, system.root),
    ...jobsFor("multiversion", multiversion),
    ...installs,
    ...jobsFor("erase", erase),
    ...(request.sync ? [pool.job("distUpgrade", "all")] : []),
  ]);
  ensure(problems.length === 0, `No plan: ${problems.join("; ")}`);
  const transaction = solver.transaction();
  const result = new Set<Solvable>(transaction.installedResult());
  const requested = installs.flatMap((job) => job.solvables()).filter((solvable) => result.has(solvable));
  request.meanwhile?.();
  return commit(transaction, { root: system.root, files, requested, ...request });
}

/** As {@link tryCommit}, but fails the check unless the commit succeeds. */
export async function mustCommit(system: ScratchSystem, folder: string, request: Request): Promise<CommitResult> {
  const result = await tryCommit(system, folder, request);
  ensure(result.ok, `The commit ${result.status}: ${result.error?.message}`);
  return result;
}

/** `name stage` for each step. */
export function stagesOf({ steps }: CommitResult): string[] {
  return steps.map(({ solvable, stage }) => `${solvable.name} ${stage}`);
}

/** The code of the error with which a commit is refused. */
export function refusalOf(attempt: Promise<CommitResult>): Promise<unknown> {
  return attempt.then(
    ({ status }) => status,
    (error) => error.code,
  );
}
