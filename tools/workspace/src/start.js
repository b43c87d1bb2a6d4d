import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { prepare, ROOT } from "./prepare.js";

const EXAMPLE = ["install", "--repo", "example=packages/cli/example/Packages", "--arch", "amd64", "bakery"];

prepare();
if (process.argv.length > 2) {
  // npm runs scripts in the workspace's top folder, but paths mean what they meant where they were typed.
  process.chdir(process.env.INIT_CWD ?? ".");
} else {
  console.error(`\n$ npm start -- ${EXAMPLE.join(" ")}`);
  process.chdir(ROOT);
  process.argv.push(...EXAMPLE);
}
// In this process, so that signals, the terminal and the exit status are the command's own.
await import(pathToFileURL(join(ROOT, "packages/cli/bin/solvkit.js")).href);
