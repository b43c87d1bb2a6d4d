import { invalidArgument } from "@solvkit/core/internal";
import type { CatalogOptions } from "./catalog/options.js";
import { openSession } from "./catalog/session.js";
import { onlyArchOf, targetOf } from "./lock/choose-target.js";
import type { Lockfile, LockTarget } from "./lock/format.js";
import type { StoredLock } from "./lock/locations.js";
import { readStored } from "./lock/read.js";
import { identityOf } from "./lock/root-state.js";
import { installedPackages, targetNameOf } from "./lock/target.js";
import { componentsOfPool, type Inventory, inventoryOfTarget, type KnownFile } from "./sbom/inventory.js";
import { osReleaseOf } from "./sbom/provenance.js";
import { formatSbom, type SbomFormatOptions } from "./sbom/write.js";

/** What to describe: a lock, or what `root` or `installed` has. With both, the lock supplies the root's files. */
export interface SbomOptions extends SbomFormatOptions, CatalogOptions {
  /** A lock, or the path of a lock file. If it has several architectures, `arch` chooses one. */
  readonly lockfile?: string | Lockfile | undefined;
}

function inventoryOfLock(lock: StoredLock, { arch = onlyArchOf(lock), onWarning }: SbomOptions): Inventory {
  if (arch === undefined) {
    throw invalidArgument(`An SBOM is of one architecture; choose among ${Object.keys(lock.architectures).join(", ")}`);
  }
  const target = targetOf(lock, arch);
  if (target.base) {
    onWarning?.(
      `The lock does not list the ${target.base.packages} packages of its base; name the root too to have them`,
    );
  }
  return inventoryOfTarget(lock, target);
}

/** A package database does not say where a file came from, but a lock or a repository with the same build does. */
async function inventoryOfRoot(lock: StoredLock | undefined, options: SbomOptions): Promise<Inventory> {
  const { repos = [], dist = lock?.dist, arch = lock && onlyArchOf(lock) } = options;
  const session = await openSession({ ...options, repos, dist, arch, specs: [], details: true });
  const { pool, loaded, system } = session;
  const installed = installedPackages(pool);
  if (installed.length === 0)
    throw invalidArgument(`${options.installed ?? options.root}: no package is installed there`);
  const wanted = new Set(installed.map(identityOf));
  const offered = pool.repos.flatMap((repo) => (repo === pool.installed ? [] : repo.solvables()));
  const twins = offered.filter((solvable) => wanted.has(identityOf(solvable))).reverse();
  const found = await loaded.filesOf(twins);
  const target: LockTarget | undefined = lock && targetOf(lock, onlyArchOf(lock) ?? targetNameOf(pool));
  const files = new Map<string, KnownFile | undefined>([
    ...twins.map((twin, at) => [identityOf(twin), found[at]] as const),
    ...(target?.packages ?? []).map((entry) => [identityOf(entry), { ...entry, urls: [entry.url] }] as const),
  ]);
  const own = installed.map((solvable) => files.get(identityOf(solvable)));
  const os = options.installed === undefined ? osReleaseOf(system.root) : undefined;
  const name = os ? [os.id, os.version ?? []].flat().join(" ") : "image";
  return {
    name,
    system: os,
    components: componentsOfPool(session, installed, installed, own),
    requested: target?.requested,
  };
}

/** The SBOM of a lock or of a system. */
export async function createSbomText(options: SbomOptions): Promise<string> {
  const { lockfile, root, installed } = options;
  const lock = typeof lockfile === "string" ? await readStored(lockfile) : lockfile;
  if (root !== undefined || installed !== undefined) return formatSbom(await inventoryOfRoot(lock, options), options);
  if (lock === undefined) throw invalidArgument('An SBOM is of a "lockfile" or a "root"; a plan has its own sbom()');
  return formatSbom(inventoryOfLock(lock, options), options);
}
