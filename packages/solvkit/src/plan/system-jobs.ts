import { readFileSync } from "node:fs";
import { readRecord, rootJobs } from "@solvkit/commit";
import type { Job, Pool, Solvable } from "@solvkit/core";
import { fileError, resolveInRoot } from "@solvkit/io";
import { nameIn } from "../specs/syntax.js";

type Test = (solvable: Solvable) => boolean;

/** Empty if the system has no such file. */
function readSystemFile(root: string, name: string): string {
  try {
    return readFileSync(resolveInRoot(root, name), "utf8");
  } catch (error) {
    const failure = fileError(error, `${root}/${name}`);
    if (failure.code === "FILE_NOT_FOUND") return "";
    throw failure;
  }
}

function aptAutomatic(pool: Pool, root: string): Test {
  const stanzas = readSystemFile(root, "var/lib/apt/extended_states").split(/\n\s*\n/);
  const field = (stanza: string, name: string): string | undefined =>
    new RegExp(`^${name}:\\s*(\\S+)`, "im").exec(stanza)?.[1];
  const automatic = stanzas.filter((stanza) => field(stanza, "Auto-Installed") === "1");
  const keys = new Set(automatic.map((stanza) => `${field(stanza, "Package")} ${field(stanza, "Architecture")}`));
  // apt files a package for all architectures under the machine's own.
  return ({ name, arch }) => keys.has(`${name} ${arch === "all" ? pool.arch : arch}`);
}

function apkAutomatic(pool: Pool, root: string): Test {
  const world = readSystemFile(root, "etc/apk/world").match(/\S+/g) ?? [];
  const wanted = new Set(world.flatMap((entry) => pool.whatProvides(pool.dep(nameIn(entry).replace(/@.*/, "")))));
  return (solvable) => world.length > 0 && !wanted.has(solvable);
}

/** Whether the system's own tool installed a package only as a dependency. dnf's history is not read. */
function automaticTest(pool: Pool, root: string): Test {
  if (pool.dist === "deb") return aptAutomatic(pool, root);
  if (pool.dist === "apk") return apkAutomatic(pool, root);
  if (pool.dist === "arch") return (solvable) => solvable.lookupVoid("solvable:autoinstalled");
  const names = new Set(readSystemFile(root, "var/lib/zypp/AutoInstalled").split(/\r?\n/));
  return ({ name }) => names.has(name);
}

/**
 * The jobs that the state of `root` calls for: repairs after a failed commit, and the packages that are wanted for
 * their own sake. Those are all but what solvkit, apt, pacman, apk or zypper installed as a dependency.
 */
export function systemJobs(
  pool: Pool,
  root: string,
  { cleanDeps }: { readonly cleanDeps?: boolean | undefined },
): Job[] {
  const jobs = rootJobs(pool, root);
  if (!cleanDeps) return jobs;
  const isAutomatic = automaticTest(pool, root);
  const requested = new Set(readRecord(root).requested.map(({ name }) => name));
  const isWanted: Test = (solvable) => requested.has(solvable.name) || !isAutomatic(solvable);
  return jobs.map((job) =>
    job.action === "userInstalled" ? pool.job("userInstalled", { oneOf: job.solvables().filter(isWanted) }) : job,
  );
}
