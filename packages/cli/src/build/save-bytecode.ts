// Runs the everyday commands on the example, then saves the bytecode of every function that they called.
import { mkdtempSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { loadBundle } from "./load-bundle.js";

const [path] = process.argv.slice(2);
const { main, script } = loadBundle(path, createRequire(path));
const cache = mkdtempSync(join(tmpdir(), "solvkit-build-"));
try {
  for (const [file, arch] of [
    ["Packages", "amd64"],
    ["primary.xml", "x86_64"],
  ]) {
    const args = ["install", "bakery", "--repo", `example/${file}`, "--arch", arch, "--cache-dir", cache];
    for (const variant of [[], ["--json"]]) await main([...args, ...variant]);
  }
} finally {
  rmSync(cache, { recursive: true, force: true });
}
writeFileSync(`${path}.partial`, script.createCachedData());
renameSync(`${path}.partial`, `${path}.bytecode`);
