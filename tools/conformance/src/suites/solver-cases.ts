import { readdirSync } from "node:fs";
import { join } from "node:path";
import { runTestcaseFile } from "@solvkit/testcase";
import { agreement, type Check } from "../harness/check.js";
import { corpusPath } from "../harness/corpus.js";

async function faultOf(path: string): Promise<string | undefined> {
  try {
    const blocks = await runTestcaseFile(path);
    if (blocks.every(({ expected }) => expected === undefined)) return "no block expects anything";
    const at = blocks.findIndex(({ differences }) => differences.length > 0);
    return at < 0 ? undefined : [`block ${at + 1} differs`, ...blocks[at].differences.slice(0, 6)].join("\n  ");
  } catch (error) {
    return String(error);
  }
}

/** libsolv's own test cases, with the results that they expect. */
export const checks: Check[] = [
  {
    name: "libsolv's test cases give their expected results",
    async run() {
      const folder = corpusPath("solver");
      const names = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(".t"));
      const differences: string[] = [];
      for (const name of names.sort()) {
        const fault = await faultOf(join(folder, name));
        if (fault !== undefined) differences.push(`${name}: ${fault}`);
      }
      return agreement(names.length, differences, "cases pass");
    },
  },
];
