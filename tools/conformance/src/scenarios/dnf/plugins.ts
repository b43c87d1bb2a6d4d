import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { ensure } from "../../harness/check.js";

const PACKAGE = "dnf-plugins-core";
const MODULES = "usr/lib/python3/dist-packages";
const USED = ["builddep.py", "versionlock.py"];

function unpack(cache: string, target: string): void {
  mkdirSync(cache, { recursive: true });
  const cwd = mkdtempSync(join(cache, "unpack-"));
  try {
    ensure(spawnSync("apt-get", ["download", PACKAGE], { cwd }).status === 0, `apt-get cannot download ${PACKAGE}`);
    ensure(spawnSync("dpkg", ["-x", readdirSync(cwd)[0], "."], { cwd }).status === 0, `dpkg cannot unpack ${PACKAGE}`);
    const plugins = join(cwd, MODULES, "dnf-plugins");
    for (const name of readdirSync(plugins)) if (!USED.includes(name)) rmSync(join(plugins, name), { recursive: true });
    if (!existsSync(target)) renameSync(join(cwd, MODULES), target);
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}

/** The folder of Python modules with dnf's plugins. Debian cannot install them beside zypper, so they are unpacked. */
export function corePlugins(): string {
  const cache = join(process.env.XDG_CACHE_HOME ?? join(homedir(), ".cache"), "solvkit-scenarios");
  const target = join(cache, PACKAGE);
  if (!existsSync(target)) unpack(cache, target);
  return target;
}
