import { basename } from "node:path";
import type { Solvable } from "@solvkit/core";
import { isPackageFile } from "@solvkit/managers/internal";
import type { PackageFile } from "@solvkit/repos";
import type { Session } from "../catalog/session.js";
import { dependenciesAmong } from "../graph/dependencies.js";
import type { LockedPackage, Lockfile, LockTarget } from "../lock/format.js";
import { referenceTo } from "../reference.js";
import { type OsRelease, type Provenance, parseSourcePackage, provenanceIn } from "./provenance.js";

/** One package of an SBOM. Packages are referred to as `name-evr.arch`. */
export interface Component extends Provenance, Pick<LockedPackage, "name" | "evr" | "arch"> {
  /** A URL, or a location relative to the lock. */
  readonly url: string | undefined;
  readonly checksum: string | undefined;
  /** apk's, which is not that of the file. */
  readonly controlChecksum: string | undefined;
  readonly dependencies: readonly string[];
  readonly weakDependencies: readonly string[];
}

/** What an SBOM tells of a package's file. */
export type KnownFile = Pick<PackageFile, "urls" | "checksum" | "controlChecksum">;

/** What an SBOM says, in no format yet. */
export interface Inventory {
  readonly name: string;
  readonly system?: OsRelease | undefined;
  readonly components: readonly Component[];
  /** The packages that were asked for, if that is known. */
  readonly requested?: readonly string[] | undefined;
}

/** An inventory whose components are sorted, and whose references all lead to one of them. */
export interface Bill extends Inventory {
  /** As ISO 8601, if anything tells it. */
  readonly time: string | undefined;
  /** A UUID that follows from all the rest. */
  readonly id: string;
}

/** The packages of a lock. An older one lacks suppliers, licences, and the source's version except for rpms. */
function componentsOfLock({ packages }: LockTarget): Component[] {
  return packages.map((entry) => {
    const { name, evr, arch, purl, url, checksum, controlChecksum, supplier, license, buildTime } = entry;
    const named = parseSourcePackage(entry.sourcePackage);
    return {
      ...{ name, evr, arch, purl, url, checksum, controlChecksum, supplier, license, buildTime },
      source: { name: named.name, evr: entry.sourceEvr ?? named.evr },
      dependencies: entry.dependencies,
      weakDependencies: entry.weakDependencies ?? [],
    };
  });
}

/** One architecture of a lock. */
export function inventoryOfTarget({ request }: Pick<Lockfile, "request">, target: LockTarget): Inventory {
  return { name: nameOfRequest(request.install), components: componentsOfLock(target), requested: target.requested };
}

/** The `solvables` of a system that holds `present`, each with its file if that is known. */
export function componentsOfPool(
  session: Session,
  solvables: readonly Solvable[],
  present: readonly Solvable[],
  files: readonly (KnownFile | undefined)[],
): Component[] {
  const provenanceOf = provenanceIn(session);
  const dependenciesOf = dependenciesAmong(solvables, present);
  return solvables.map((solvable, at) => {
    const { name, evr, arch } = solvable;
    const { urls = [], checksum, controlChecksum } = files[at] ?? {};
    const provenance = provenanceOf(solvable);
    return { name, evr, arch, ...provenance, url: urls[0], checksum, controlChecksum, ...dependenciesOf(solvable) };
  });
}

/** What an image consists of first: the requested packages, and any that no chain of dependencies leads to from those. */
export function topLevelOf({ components, requested = [] }: Inventory): string[] {
  const edges = new Map(components.map((one) => [referenceTo(one), [...one.dependencies, ...one.weakDependencies]]));
  const needed = new Set([...edges.values()].flat());
  const asked = new Set(requested);
  const all = [...edges.keys()];
  const top = new Set(all.filter((reference) => asked.has(reference) || !needed.has(reference)));
  const reached = new Set(top);
  for (const reference of reached) for (const next of edges.get(reference) ?? []) reached.add(next);
  return all.filter((reference) => top.has(reference) || !reached.has(reference));
}

/** A name that does not change when the project moves. */
export function nameOfRequest(specs: readonly string[] = []): string {
  const names = specs.map((spec) => (isPackageFile(spec) ? basename(spec) : spec.trim()));
  return [...new Set(names)].sort().join(" ") || "image";
}
