import { type Pool, type Solvable, SolvkitError } from "@solvkit/core";
import { storeOf } from "@solvkit/core/internal";
import { Chksum } from "@solvkit/io";
import { isPseudoName } from "@solvkit/managers/internal";
import { Transaction } from "@solvkit/transaction";
import type { Session } from "../catalog/session.js";
import { dependenciesAmong } from "../graph/dependencies.js";
import { sortPackages } from "../order.js";
import type { Plan } from "../plan/plan.js";
import { referenceTo } from "../reference.js";
import { provenanceIn } from "../sbom/provenance.js";
import type { LockBase, LockedPackage, LockTarget } from "./format.js";
import { sortedOrNone } from "./settings.js";

/** The key of a pool's entry in `architectures`. Debian's foreign architectures are part of it: `amd64:i386`. */
export function targetNameOf(pool: Pool): string {
  return (storeOf(pool).dialect.hasForeignArchs ? pool.archPolicy : pool.arch) ?? "any";
}

/** The real packages that are installed. */
export function installedPackages(pool: Pool): Solvable[] {
  return pool.installed?.solvables().filter(({ name }) => !isPseudoName(name)) ?? [];
}

/** What tells one base from another. */
export function checksumOfBase(references: readonly string[]): string {
  return `sha256:${new Chksum("sha256").add([...references].sort().join("\n")).hex()}`;
}

/** The same changes, in an order that depends only on them and not on how the solver came by them. */
function canonicalTransaction(transaction: Transaction): Transaction {
  const install = sortPackages(transaction.newSolvables());
  const erase = sortPackages(transaction.steps().filter(({ isInstalled }) => isInstalled));
  const mode = { showActive: true, showMultiInstall: true };
  const multiversion = install.filter((solvable) => transaction.stepType(solvable, mode).startsWith("multi"));
  return new Transaction(transaction.pool, { install, erase, multiversion });
}

function isOffered(pool: Pool, { name, evr, arch }: Solvable): boolean {
  const namesakes = pool.selection({ name: pool.dep(name) }).solvables();
  return namesakes.some((other) => !other.isInstalled && other.evr === evr && other.arch === arch);
}

function describeBase(pool: Pool, erased: readonly Solvable[]): LockBase | undefined {
  const installed = installedPackages(pool);
  if (installed.length === 0) return undefined;
  const references = (solvables: readonly Solvable[]): string[] => solvables.map(referenceTo).sort();
  return {
    packages: installed.length,
    checksum: checksumOfBase(references(installed)),
    unavailable: references(installed.filter((solvable) => !isOffered(pool, solvable))),
    erase: references(erased),
  };
}

/** What a lock file says of one architecture. `fresh` is what would be installed if there were no pins. */
export async function describeTarget(session: Session, plan: Plan, fresh: readonly Solvable[]): Promise<LockTarget> {
  const { pool, loaded } = session;
  const transaction = canonicalTransaction(plan.transaction);
  const operations = transaction.operations().filter(({ solvable }) => !isPseudoName(solvable.name));
  const additions = operations.filter(({ action }) => action !== "erase");
  const locked = new Set(additions.map(({ solvable }) => solvable));
  const files = await loaded.filesOf([...locked]);
  const sources = await loaded.describeSources();
  const provenanceOf = provenanceIn(session);
  const dependenciesOf = dependenciesAmong([...locked], transaction.installedResult());
  const freshByName = new Map(fresh.map((solvable) => [`${solvable.name} ${solvable.arch}`, solvable]));
  const packages = additions.map(({ solvable, replaces }, index): LockedPackage => {
    const file = files[index];
    if (file === undefined) {
      throw new SolvkitError("NO_LOCATION", `${solvable} cannot be locked: ${solvable.repo} names no file for it`);
    }
    const { dependencies, weakDependencies } = dependenciesOf(solvable);
    const { purl, source, supplier, license, buildTime } = provenanceOf(solvable);
    const rival = freshByName.get(`${solvable.name} ${solvable.arch}`);
    return {
      ...solvable.toJSON(),
      url: file.urls[0],
      mirrors: sortedOrNone(file.urls.slice(1)),
      size: file.size,
      checksum: file.checksum,
      controlChecksum: file.controlChecksum,
      trust: file.trust,
      purl,
      sourcePackage: solvable.lookupSourcePackage() ?? solvable.name,
      sourceEvr: source?.evr,
      supplier,
      license,
      buildTime,
      dependencies,
      weakDependencies: sortedOrNone(weakDependencies),
      replaces: sortedOrNone(replaces.map(referenceTo)),
      newer: rival && !locked.has(rival) && rival.compareVersion(solvable) > 0 ? rival.evr : undefined,
    };
  });
  const erased = operations.filter(({ action }) => action === "erase").map(({ solvable }) => solvable);
  const requested = sortedOrNone(plan.requested.filter(({ name }) => !isPseudoName(name)).map(referenceTo)) ?? [];
  const base = describeBase(pool, erased);
  return { sources, moduleStreams: sortedOrNone(loaded.moduleStreams), base, requested, packages };
}
