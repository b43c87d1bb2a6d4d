import { deepStrictEqual } from "node:assert";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../prepare.js";
import { run, runWith } from "./run.js";
import { sampleEnvironment, withSampleSources } from "./sample-sources.js";

const ESBUILD = join(ROOT, "tools/workspace/node_modules/.bin/esbuild");

const PROGRAM = `import { resolve, SolvkitError } from "solvkit";
import { IniFileSet } from "solvkit/ini-parser/node";
async function main() {
  for (const { repo, arch } of JSON.parse(process.argv[2])) {
    for (const cache of [false, true, true]) {
      const { steps } = await resolve({ repos: [repo], arch, install: ["kettle"], cache });
      console.log(steps.map((step) => step.package.name).join());
    }
  }
  await IniFileSet.open(["*.ini"]);
  console.log(await resolve({ repos: ["absent"], install: ["kettle"] }).catch((error) => error instanceof SolvkitError));
}
main();`;

/** Bundles a program with the library that `project` has installed, and runs it where no package can be found. */
export async function tryBundle(folder: string, project: string): Promise<string> {
  const bundle = join(folder, "bundle.cjs");
  writeFileSync(join(project, "to-bundle.js"), PROGRAM);
  await run(project, ESBUILD, "to-bundle.js", "--bundle", "--platform=node", `--outfile=${bundle}`);
  return withSampleSources(folder, async (sources) => {
    const output = await runWith(sampleEnvironment(folder), folder, process.execPath, bundle, JSON.stringify(sources));
    deepStrictEqual(output, `${"water,kettle\n".repeat(3 * sources.length)}true\n`);
    return `esbuild's CommonJS bundle reads ${sources.length} kinds of source, with and without the cache`;
  });
}
