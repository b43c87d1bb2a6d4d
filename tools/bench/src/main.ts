import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { BenchFailure } from "./failure.js";
import { GROUPS } from "./jobs.js";
import { describeMachine } from "./machine.js";
import { isMissed, type Row, table } from "./report.js";

const JOBS = Object.entries(GROUPS).flatMap(([group, jobs]) =>
  Object.entries(jobs).map(([name, job]) => ({ group, name, job })),
);
const USAGE = [
  "Usage: node tools/bench/dist/main.js [--runs N] [GROUP | JOB]...",
  ...Object.entries(GROUPS).map(([group, jobs]) => `  ${group}: ${Object.keys(jobs).join(", ")}`),
].join("\n");

function readRequest(): { runs: number; names: readonly string[] } {
  try {
    const { values, positionals } = parseArgs({
      allowPositionals: true,
      options: { runs: { type: "string", default: "5" }, help: { type: "boolean", short: "h" } },
    });
    if (values.help) {
      console.log(USAGE);
      process.exit(0);
    }
    const unknown = positionals.find((word) => !JOBS.some(({ group, name }) => word === group || word === name));
    if (unknown !== undefined) throw new Error(`There is no job "${unknown}"`);
    if (!/^[1-9]\d{0,2}$/.test(values.runs)) throw new Error("--runs takes a whole number from 1 to 999");
    return { runs: Number(values.runs), names: positionals.length > 0 ? positionals : ["headline"] };
  } catch (error) {
    console.error(`${error instanceof Error ? error.message : error}\n${USAGE}`);
    process.exit(2);
  }
}

const { runs, names } = readRequest();
const machine = describeMachine();
const folder = mkdtempSync(join(tmpdir(), "solvkit-bench-"));
const rows: Row[] = [];
const failed: string[] = [];
try {
  for (const { group, name, job } of JOBS) {
    if (!names.includes(group) && !names.includes(name)) continue;
    console.error(`Running ${name}`);
    try {
      rows.push(...job({ runs, folder }));
    } catch (error) {
      if (!(error instanceof BenchFailure)) throw error;
      console.error(`${name}: ${error.message.trimEnd()}`);
      failed.push(name);
    }
  }
} finally {
  rmSync(folder, { recursive: true, force: true });
}
console.log(`${table(rows)}\n`);
if (failed.length > 0) console.log(`Failed, and so not measured: ${failed.join(", ")}.`);
console.log(`Medians of ${runs} alternating ${runs === 1 ? "run" : "runs"}.\n${machine}`);
process.exitCode = failed.length > 0 || rows.some(isMissed) ? 1 : 0;
