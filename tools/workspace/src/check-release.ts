// Tries what a release would give users, in temporary folders. It publishes nothing.
import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { tryBundle } from "./release/bundle.js";
import { install, installFromGit, installParts, tryProduct } from "./release/installs.js";
import { tryNodeReleases } from "./release/node-releases.js";
import { lintTarballs, pack, type Tarball } from "./release/tarballs.js";
import { dryRunVersions } from "./release/versions.js";

const scratch = mkdtempSync(join(tmpdir(), "solvkit-release-"));
let packing: Promise<Tarball[]> | undefined;
let installing: Promise<string> | undefined;

function tarballs(): Promise<Tarball[]> {
  packing ??= pack(join(scratch, "packed"));
  return packing;
}

/** A project that has installed all the tarballs. */
function project(): Promise<string> {
  const folder = join(scratch, "project");
  installing ??= tarballs()
    .then((all) =>
      install(
        folder,
        all.map(({ file }) => file),
      ),
    )
    .then(() => folder);
  return installing;
}

const CHECKS: Readonly<Record<string, (folder: string) => Promise<string>>> = {
  lint: async () => lintTarballs(await tarballs()),
  tarballs: async () => tryProduct(await project(), await tarballs()),
  nodes: async (folder) => tryNodeReleases(folder, await project()),
  bundle: async (folder) => tryBundle(folder, await project()),
  parts: async (folder) => installParts(folder, await tarballs()),
  git: installFromGit,
  versions: dryRunVersions,
};

async function check(name: string): Promise<void> {
  const start = performance.now();
  try {
    if (!Object.hasOwn(CHECKS, name)) throw new Error(`The checks are ${Object.keys(CHECKS).join(", ")}`);
    mkdirSync(join(scratch, name));
    const figure = await CHECKS[name](join(scratch, name));
    console.log(`ok   ${name}: ${figure} (${((performance.now() - start) / 1000).toFixed(1)} s)`);
  } catch (error) {
    console.log(`FAIL ${name}: ${error instanceof Error ? error.message : error}`);
    process.exitCode = 1;
  }
}

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(CHECKS);
// The git install takes longest, so the others run beside it.
const git = names.includes("git") ? check("git") : undefined;
for (const name of names) if (name !== "git") await check(name);
await git;
rmSync(scratch, { recursive: true });
