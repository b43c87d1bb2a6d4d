// A process of its own: many-solves.js time|growth ARCH PACKAGES NAMES. It prints one JSON document.
import { readFileSync } from "node:fs";
import { Pool, type Solvable } from "@solvkit/core";
import { loadFile } from "@solvkit/readers/node";
import { Solver } from "@solvkit/solver";

const GROWTH_SOLVES = 10_000;

const [mode, arch, packagesPath, namesPath] = process.argv.slice(2);
const names: string[] = JSON.parse(readFileSync(namesPath, "utf8"));
const pool = new Pool({ dist: "deb", arch, policy: "libsolv" });
await loadFile(pool.addRepo("main"), packagesPath);
// Builds the provides index, which belongs to loading on libsolv's side too.
pool.whatProvides(names[0]);

function planFor(solver: Solver, name: string): readonly Solvable[] {
  return solver.solve([pool.job("install", { name })]).length > 0 ? [] : solver.transaction().newSolvables();
}

function time(): object {
  const start = performance.now();
  const solver = new Solver(pool);
  const plans = names.map((name) => planFor(solver, name));
  const seconds = (performance.now() - start) / 1000;
  return { seconds, plans: plans.map((plan) => plan.map(String)) };
}

function liveBytes(): number {
  // Buffers are freed in the background; a second collection waits for that.
  for (let pass = 0; pass < 2; pass++) globalThis.gc?.();
  const { heapUsed, external } = process.memoryUsage();
  return heapUsed + external;
}

/** The first round fills what a pool keeps for each package and dependency, which its size bounds. */
function growth(): object {
  const solver = new Solver(pool);
  for (const name of names) planFor(solver, name);
  const before = liveBytes();
  for (let at = 0; at < GROWTH_SOLVES; at++) planFor(solver, names[at % names.length]);
  const after = liveBytes();
  // Using the solver here keeps it alive, and whatever it may have leaked, through the last collection.
  planFor(solver, names[0]);
  return { before, after };
}

console.log(JSON.stringify(mode === "growth" ? growth() : time()));
