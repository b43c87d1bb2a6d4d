import { deepStrictEqual, ok } from "node:assert";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { install } from "./installs.js";
import { run, runWith } from "./run.js";
import { sampleEnvironment, withSampleSources } from "./sample-sources.js";

/** The oldest release that `engines` allows, and the newest of each later long-term line. */
const RELEASES = ["20.19.0", "22", "24"];

async function installNode(folder: string, release: string): Promise<string> {
  await install(folder, [`node@${release}`]);
  return join(folder, "node_modules/node/bin/node");
}

/** Runs the command that `project` has installed under this and other releases of Node.js, which share one cache. */
export async function tryNodeReleases(folder: string, project: string): Promise<string> {
  const others = await Promise.all(RELEASES.map((release) => installNode(join(folder, release), release)));
  const nodes = [process.execPath, ...others];
  const command = join(project, "node_modules/@solvkit/cli/bin/solvkit.js");
  await withSampleSources(folder, async (sources) => {
    for (const node of nodes) {
      // The second round starts from the bytecode that the first has saved.
      for (const { repo, arch } of [...sources, ...sources]) {
        const args = [command, "install", "kettle", "--repo", repo, "--arch", arch, "--json"];
        const { steps } = JSON.parse(await runWith(sampleEnvironment(folder), folder, node, ...args));
        const names = steps.map((step: { package: { name: string } }) => step.package.name);
        deepStrictEqual(names, ["water", "kettle"]);
      }
    }
  });
  const saved = readdirSync(join(folder, "cache/solvkit/bytecode"));
  ok(saved.length === nodes.length, `${nodes.length} builds of Node.js saved ${saved.length} folders of bytecode`);
  const versions = await Promise.all(nodes.map((node) => run(folder, node, "--version")));
  return `the command works under ${versions.map((version) => version.trim()).join(", ")}, each with its own bytecode`;
}
