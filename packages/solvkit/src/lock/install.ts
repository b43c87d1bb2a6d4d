import { existsSync } from "node:fs";
import { rootJobs } from "@solvkit/commit";
import { type Pool, type Repo, type Solvable, SolvkitError } from "@solvkit/core";
import type { CatalogOptions } from "../catalog/options.js";
import { openSession } from "../catalog/session.js";
import type { Plan } from "../plan/plan.js";
import { referenceTo } from "../reference.js";
import { onlyArchOf, targetOf } from "./choose-target.js";
import type { LockedPackage, Lockfile } from "./format.js";
import { LockPlan } from "./lock-plan.js";
import { readLockfile } from "./read.js";
import { identityOf, remainderOf } from "./root-state.js";
import { installedPackages, targetNameOf } from "./target.js";

/** Where to install a lock. `repos` only supply credentials and keys; no metadata is read. */
export interface ResolveLockOptions
  extends Pick<CatalogOptions, "repos" | "variables" | "manager" | "setopt" | "cache" | "cacheDir" | "offline">,
    Pick<CatalogOptions, "keyrings" | "allowUnsigned" | "allowWeak" | "verificationDate">,
    Pick<CatalogOptions, "network" | "signal" | "onProgress" | "onWarning"> {
  /** It must hold the lock's base. A folder that does not exist is an empty system, which the commit creates. */
  readonly root: string;
  /** Default: the lock's only one, or else the root's or this machine's. */
  readonly arch?: string | undefined;
}

/** Stands in for the locked packages with what the lock says of them, which is enough to show a plan. */
function addStandIns(pool: Pool, packages: readonly LockedPackage[]): Map<LockedPackage, Solvable> {
  const installed = new Map(installedPackages(pool).map((solvable) => [referenceTo(solvable), solvable]));
  const names = new Map(packages.map((entry) => [referenceTo(entry), entry.name]));
  const repos = new Map([...new Set(packages.map(({ repo }) => repo))].map((name) => [name, pool.addRepo(name)]));
  const areas = new Map([...repos.values()].map((repo) => [repo, repo.addRepodata()]));
  const add = (entry: LockedPackage, repo: Repo): Solvable => {
    const { name, evr, arch, size, dependencies, replaces = [] } = entry;
    const replaced = replaces.flatMap((reference) => installed.get(reference)?.name ?? []);
    const requires = dependencies.flatMap((reference) => names.get(reference) ?? []).map((other) => pool.dep(other));
    const obsoletes = replaced.filter((other) => other !== name).map((other) => pool.dep(other));
    const solvable = repo.addSolvable({ name, evr, arch, requires, obsoletes });
    if (size !== undefined) areas.get(repo)?.setNum(solvable, "solvable:downloadsize", size);
    return solvable;
  };
  return new Map(packages.map((entry) => [entry, add(entry, repos.get(entry.repo) as Repo)]));
}

/** The plan that turns a root into what a lock describes. Nothing is solved, downloaded or changed. */
export async function resolveLockfile(source: string | Lockfile, options: ResolveLockOptions): Promise<Plan> {
  const lockfile = typeof source === "string" ? await readLockfile(source) : source;
  const { root, manager = lockfile.manager } = options;
  if ("installed" in options && options.installed !== undefined) {
    throw new SolvkitError("INVALID_ARGUMENT", 'A lock is installed on what "root" has, so it cannot take "installed"');
  }
  const given = options.arch ?? onlyArchOf(lockfile);
  const { cache, cacheDir, signal, onWarning } = options;
  const system: CatalogOptions = {
    ...{ root, manager, cache, cacheDir, signal, onWarning },
    repos: [],
    specs: [],
    allowMissingRoot: true,
    dist: lockfile.dist,
    policy: lockfile.policy,
    arch: given,
    setopt: { ...lockfile.inputs.setopt, ...options.setopt },
  };
  const session = await openSession(system);
  const { pool } = session;
  const arch = given !== undefined && Object.hasOwn(lockfile.architectures, given) ? given : targetNameOf(pool);
  const target = targetOf(lockfile, arch);
  const remainder = remainderOf(pool, target, root);
  const standIns = addStandIns(pool, target.packages);
  // A killed dpkg leaves packages that are listed as installed, but must be unpacked again.
  const repairs = existsSync(root) ? rootJobs(pool, root).filter(({ action }) => action === "install") : [];
  const damaged = new Set(repairs.flatMap((job) => job.solvables()).map(identityOf));
  const missing = new Set(remainder.install);
  const install = [...standIns].filter(([entry]) => missing.has(entry) || damaged.has(identityOf(entry)));
  const erase = [...remainder.erase, ...installedPackages(pool).filter((old) => damaged.has(identityOf(old)))];
  const variables = { ...lockfile.inputs.variables, ...options.variables };
  const access = { ...options, variables, repos: options.repos ?? (existsSync(root) ? undefined : []) };
  return new LockPlan(session, { lockfile, arch, access, install: new Map(install), erase });
}
