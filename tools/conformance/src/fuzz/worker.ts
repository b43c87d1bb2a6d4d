import { join } from "node:path";
import { parentPort, workerData } from "node:worker_threads";
import { Pool, type Repo, SolvkitError } from "@solvkit/core";
import { IoError } from "@solvkit/io";
import { writeSolv } from "@solvkit/readers/solv";
import { dumpRepo } from "../readers/dump.js";
import { type FuzzJob, type FuzzReport, inputOf } from "./cases.js";
import { PARSERS, type Target } from "./targets.js";

const job: FuzzJob = workerData;
const report: FuzzReport = { accepted: 0, refused: 0, findings: [] };
const path = join(job.folder, "input");

function hasStableCode(error: unknown): boolean {
  return (error instanceof SolvkitError || error instanceof IoError) && /^[A-Z][A-Z_]+$/.test(error.code);
}

function stateOf(repo: Repo): string {
  const provided = repo.pool.providedNames();
  return JSON.stringify([dumpRepo(repo, 1), repo.repodata.length, repo.pool.solvables().length, provided]);
}

/** What was accepted must also be safe to index, to print and to write. */
function use(repo: Repo): void {
  const { pool } = repo;
  for (const solvable of repo.solvables().slice(0, 20)) {
    JSON.stringify([String(solvable), solvable.keys(), solvable.lookupLocation(), solvable.lookupSourcePackage()]);
    for (const dep of solvable.lookupDeps("solvable:requires").slice(0, 50))
      JSON.stringify([dep, pool.whatProvides(dep)]);
  }
  writeSolv(repo);
}

const statesBefore = new Map<string, string>();

async function repoFor({ dist, base }: Target, index: number): Promise<Repo> {
  const repo = new Pool({ dist, policy: index % 3 === 2 ? "libsolv" : "native" }).addRepo("fuzz");
  if (base) await PARSERS[base.parser](repo, base.bytes, path);
  else repo.addSolvable({ name: "resident", evr: "1-1", requires: ["other"] });
  return repo;
}

/** Returns what is wrong, if anything. */
async function runCase(target: Target, index: number): Promise<string | undefined> {
  const repo = await repoFor(target, index);
  const key = `${target.name} ${repo.pool.policy}`;
  if (!statesBefore.has(key)) statesBefore.set(key, stateOf(await repoFor(target, index)));
  try {
    await PARSERS[target.parser](repo, inputOf(target, job.seed, index), path);
  } catch (error) {
    if (!hasStableCode(error)) throw error;
    if (index === 0) return `the valid input is refused: ${error}`;
    report.refused++;
    return stateOf(repo) === statesBefore.get(key) ? undefined : `the pool has changed after ${error}`;
  }
  report.accepted++;
  try {
    use(repo);
  } catch (error) {
    if (!hasStableCode(error)) throw error;
  }
  return undefined;
}

for (const [number, target] of job.targets.entries()) {
  const cases = Math.ceil(job.cases / Math.max(1, target.bytes.length / 65536));
  const seen = new Set<string>();
  for (let index = 0; index <= cases; index++) {
    Atomics.store(job.progress, 0, number);
    Atomics.store(job.progress, 1, index);
    const problem = await runCase(target, index).catch(
      (error: unknown) => `crash: ${(error instanceof Error && error.stack?.split("\n", 3).join(" ")) || error}`,
    );
    const kind = problem?.replace(/\d+/g, "");
    if (problem === undefined || kind === undefined || seen.has(kind)) continue;
    seen.add(kind);
    report.findings.push({ target: number, index, problem });
  }
}
parentPort?.postMessage(report);
