import type { Solvable, SolvableJson } from "@solvkit/core";
import { groupBy } from "@solvkit/core/internal";
import type { VersionStanding } from "@solvkit/managers";
import type { Session } from "../catalog/session.js";
import { sortPackages } from "../order.js";
import { type Provenance, provenanceIn, type SourcePackage } from "../sbom/provenance.js";
import { visibleSolvables } from "./find.js";
import { Turns } from "./turns.js";

const DEPENDENCY_LISTS = [
  "provides",
  "requires",
  "recommends",
  "suggests",
  "supplements",
  "enhances",
  "conflicts",
  "obsoletes",
  "replaces",
] as const;

/** What the metadata says about a package. What it does not say is undefined. */
export interface PackageDetails extends SolvableJson {
  readonly installed: boolean;
  readonly summary: string | undefined;
  readonly description: string | undefined;
  readonly vendor: string | undefined;
  readonly license: string | undefined;
  readonly url: string | undefined;
  readonly sourcePackage: string | undefined;
  /** The same in parts, with its own version. */
  readonly source: SourcePackage | undefined;
  readonly purl: string;
  /** The path within its repository. */
  readonly location: string | undefined;
  /** As `type:hex`. */
  readonly checksum: string | undefined;
  readonly downloadSize: number | undefined;
  readonly installSize: number | undefined;
  /** Under apt: the version's priority, and whether it is the candidate. */
  readonly pin?: VersionStanding | undefined;
  /** The lists that are not empty. */
  readonly dependencies: Partial<Record<(typeof DEPENDENCY_LISTS)[number], readonly string[]>>;
}

/** A pattern, or a group or environment of comps. Its name starts with its kind, and is a SPEC. */
export interface PatternDetails extends SolvableJson {
  readonly installed: boolean;
  readonly summary: string | undefined;
  readonly category: string | undefined;
  /** Whether it is meant to be offered to users. */
  readonly visible: boolean;
}

/** An update advisory. Its name starts with `patch:`, and is a SPEC. */
export interface PatchDetails extends SolvableJson {
  readonly summary: string | undefined;
  readonly category: string | undefined;
  readonly severity: string | undefined;
  /** `needed` while a version that it fixes is installed; `notNeeded` if none of its packages is installed at all. */
  readonly status: "needed" | "applied" | "notNeeded";
  /** Such as CVE and bug numbers. */
  readonly references: readonly string[];
}

function detailsOf({ planner, options }: Session, solvable: Solvable, { source, purl }: Provenance): PackageDetails {
  const checksum = solvable.lookupChecksum();
  const lists = DEPENDENCY_LISTS.map((list) => {
    const deps = solvable.lookupDeps(`solvable:${list}`, list === "provides" ? "plain" : "all");
    return [list, [...new Set(deps.map(String))]] as const;
  });
  return {
    ...solvable.toJSON(),
    installed: solvable.isInstalled,
    summary: solvable.lookupTranslated("solvable:summary"),
    description: solvable.lookupTranslated("solvable:description"),
    vendor: solvable.vendor || undefined,
    license: solvable.lookupIdArray("solvable:license").join(", ") || solvable.lookupStr("solvable:license"),
    url: solvable.lookupStr("solvable:url"),
    sourcePackage: solvable.lookupSourcePackage(),
    source,
    purl,
    location: solvable.lookupLocation()?.path,
    checksum: checksum && `${checksum.type}:${checksum.hex}`,
    downloadSize: solvable.lookupNum("solvable:downloadsize"),
    installSize: solvable.lookupNum("solvable:installsize"),
    pin: planner.standingOf?.(solvable, options.targetRelease),
    dependencies: Object.fromEntries(lists.filter(([, deps]) => deps.length > 0)),
  };
}

/** Reads the attributes of packages. */
export function packageDetails(session: Session, solvables: readonly Solvable[]): Promise<PackageDetails[]> {
  const provenanceOf = provenanceIn(session);
  return new Turns().map(solvables, (solvable) => detailsOf(session, solvable, provenanceOf(solvable)));
}

function ofKind(session: Session, kind: RegExp): Solvable[] {
  return sortPackages(visibleSolvables(session).filter(({ name }) => kind.test(name)));
}

/** Every pattern, group and environment. */
export function patterns(session: Session): PatternDetails[] {
  return ofKind(session, /^(pattern|group|environment):/).map((solvable) => ({
    ...solvable.toJSON(),
    installed: solvable.isInstalled,
    summary: solvable.lookupTranslated("solvable:summary"),
    category: solvable.lookupTranslated("solvable:category"),
    visible: solvable.lookup("solvable:isvisible").length > 0,
  }));
}

function patchStatus(patch: Solvable, installed: ReadonlyMap<string, readonly Solvable[]>): PatchDetails["status"] {
  const fixes = patch.lookupDeps("solvable:conflicts").filter(({ name }) => installed.has(name));
  if (fixes.length === 0) return "notNeeded";
  return fixes.some((dep) => installed.get(dep.name)?.some((old) => old.matchesName(dep))) ? "needed" : "applied";
}

/** Every patch, with its state on the installed system. */
export function patches(session: Session): PatchDetails[] {
  const installed = groupBy(session.pool.installed?.solvables() ?? [], ({ name }) => name);
  // One advisory may stand on several elements.
  return [...groupBy(ofKind(session, /^patch:/), ({ name, evr }) => `${name} ${evr}`).values()].map((parts) => {
    const [patch] = parts;
    const references = parts
      .flatMap((part) => part.lookupStructs("update:reference"))
      .flatMap((entry) => entry.lookupStr("update:reference:id") ?? []);
    const statuses = parts.map((part) => patchStatus(part, installed));
    return {
      ...patch.toJSON(),
      summary: patch.lookupTranslated("solvable:summary"),
      category: patch.lookupStr("solvable:patchcategory"),
      severity: patch.lookupStr("update:severity"),
      status: (["needed", "applied"] as const).find((status) => statuses.includes(status)) ?? "notNeeded",
      references: [...new Set(references)],
    };
  });
}
