// Runs the everyday commands on the examples, then saves the bytecode of every function that they called.
import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { builtFolder } from "./bytecode.js";
import { describeNodeBuild } from "./bytecode-folder.js";
import { ChunkLoader } from "./chunk-loader.js";
import { tuneEngine } from "./tune-engine.js";

const EXAMPLES = { Packages: "amd64", "primary.xml": "x86_64" };

tuneEngine();
const [folder, entry] = process.argv.slice(2);
const loader = new ChunkLoader(folder, createRequire(import.meta.url), () => undefined);
const main = loader.mainOf(entry);
const cache = mkdtempSync(join(tmpdir(), "solvkit-build-"));
try {
  for (const [file, arch] of Object.entries(EXAMPLES)) {
    const args = ["install", "bakery", "--repo", `example/${file}`, "--arch", arch, "--cache-dir", cache];
    // The first run fills the cache and the second reads it.
    for (const variant of [[], ["--json"], ["--policy", "libsolv", "--no-cache"]])
      if ((await main([...args, ...variant])) !== 0) process.exitCode = 1;
  }
} finally {
  rmSync(cache, { recursive: true, force: true });
}
const built = builtFolder(folder, describeNodeBuild());
rmSync(dirname(built.path), { recursive: true, force: true });
mkdirSync(built.path, { recursive: true });
for (const [chunk, script] of loader.scripts) built.write(chunk, script.createCachedData());
