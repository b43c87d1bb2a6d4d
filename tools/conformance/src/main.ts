import { readdirSync } from "node:fs";
import { parseArgs } from "node:util";
import type { Check } from "./harness/check.js";
import { runCheck } from "./harness/run-checks.js";

const SUITES = readdirSync(new URL("../src/suites", import.meta.url))
  .filter((file) => /^[^.]+\.ts$/.test(file))
  .map((file) => file.slice(0, -".ts".length))
  .sort();

const USAGE = `Usage: node tools/conformance/dist/main.js [--quick] [--seed N] [--only TEXT] [SUITE...]
Suites: ${SUITES.join(", ")}`;

interface Request {
  readonly suites: readonly string[];
  readonly quick: boolean;
  readonly seed: number;
  readonly only: string;
}

function readRequest(): Request {
  try {
    const { values, positionals } = parseArgs({
      allowPositionals: true,
      options: {
        quick: { type: "boolean", default: false },
        seed: { type: "string", default: "1" },
        only: { type: "string", default: "" },
        help: { type: "boolean", short: "h" },
      },
    });
    if (values.help) {
      console.log(USAGE);
      process.exit(0);
    }
    const unknown = positionals.find((name) => !SUITES.includes(name));
    if (unknown !== undefined) throw new Error(`There is no suite "${unknown}"`);
    if (!/^\d{1,9}$/.test(values.seed)) throw new Error("--seed takes a whole number of up to nine digits");
    return { ...values, seed: Number(values.seed), suites: positionals.length > 0 ? positionals : SUITES };
  } catch (error) {
    console.error(`${error instanceof Error ? error.message : error}\n${USAGE}`);
    process.exit(2);
  }
}

/** A suite that cannot be loaded counts as one failed check, and the others still run. */
async function checksOf(suite: string, only: string): Promise<readonly Check[]> {
  try {
    const { checks }: { checks: readonly Check[] } = await import(`./suites/${suite}.js`);
    return checks.filter(({ name }) => name.includes(only));
  } catch (error) {
    return [{ name: "the suite loads", run: () => Promise.reject(error) }];
  }
}

const { suites, only, quick, seed } = readRequest();
let passed = 0;
let failed = 0;
let skipped = 0;
for (const suite of suites) {
  for (const check of await checksOf(suite, only)) {
    if (quick && check.long) {
      console.log(`skip ${suite}: ${check.name}: too long for --quick`);
      skipped++;
      continue;
    }
    const start = performance.now();
    const outcome = await runCheck(check, { quick, seed });
    const seconds = ((performance.now() - start) / 1000).toFixed(1);
    const [figure, ...details] = outcome.text.trimEnd().split("\n");
    console.log(`${outcome.passed ? "ok  " : "FAIL"} ${suite}: ${check.name}: ${figure} (${seconds} s)`);
    for (const line of details) console.log(`       ${line}`);
    if (outcome.passed) passed++;
    else failed++;
  }
}
const isEmpty = passed + failed + skipped === 0;
if (isEmpty) console.error(`No check has "${only}" in its name`);
console.log(`${passed} passed, ${failed} failed`);
process.exitCode = failed > 0 || isEmpty ? 1 : 0;
