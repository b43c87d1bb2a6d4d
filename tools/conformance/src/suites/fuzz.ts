import { mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type Finding, inputOf } from "../fuzz/cases.js";
import { SEEDS } from "../fuzz/seeds.js";
import { supervise } from "../fuzz/supervise.js";
import type { Target } from "../fuzz/targets.js";
import { type Check, ensure } from "../harness/check.js";

/** Keeps the input of a finding, and says where. */
function saved({ index, problem }: Finding, target: Target, seed: number): string {
  const path = join(mkdtempSync(join(tmpdir(), "solvkit-fuzz-")), "input");
  writeFileSync(path, inputOf(target, seed, index));
  return `${target.name}, case ${index}, saved as ${path}: ${problem}`;
}

/** Mutated input gives a result or an error with a stable code, soon and in bounded memory; an error changes nothing. */
export const checks: Check[] = Object.entries(SEEDS).map(([group, targetsIn]) => ({
  name: `mutated input does no harm (${group})`,
  async run({ quick, seed, scratch }) {
    const folder = scratch();
    const targets = await targetsIn(folder);
    const { accepted, refused, findings } = await supervise({ targets, seed, folder, cases: quick ? 80 : 5000 });
    const lines = findings.map((finding) => saved(finding, targets[finding.target], seed));
    ensure(lines.length === 0, [`${lines.length} findings with seed ${seed}`, ...lines].join("\n"));
    return `${accepted + refused} cases from ${targets.length} inputs, ${refused} refused and ${accepted} read`;
  },
}));
