import { itemsOf, type Package } from "../../scenario.js";

export const DEPENDENCY_FIELDS = [
  "Provides",
  "Requires",
  "Conflicts",
  "Obsoletes",
  "Recommends",
  "Suggests",
  "Supplements",
  "Enhances",
] as const;
export type DependencyField = (typeof DEPENDENCY_FIELDS)[number];

const OTHER_FIELDS = ["Files", "Vendor", "Source", "Buildtime"];

export interface Dependency {
  readonly name: string;
  readonly operator?: string;
  readonly version?: string;
}

export function versionParts(text: string): { epoch?: string; version: string; release?: string } {
  const [, epoch, version, release] = /^(?:(\d+):)?(.*?)(?:-([^-]*))?$/.exec(text) ?? [];
  return { epoch, version, release };
}

/** A rich dependency is all name. As rpmbuild has it, a binary package provides itself. */
export function dependenciesOf(pkg: Package, field: DependencyField): Dependency[] {
  const own = field === "Provides" && pkg.arch !== "src" ? [`${pkg.name} = ${pkg.version}`] : [];
  return [...own, ...itemsOf(pkg, field)].map((text) => {
    const [, name, operator, version] = /^([^\s(]\S*) +([<>]=?|=) +(\S+)$/.exec(text) ?? [];
    return name ? { name, operator, version } : { name: text };
  });
}

/** What a header and rpm-md both say of a package, besides its dependencies. */
export function detailsOf(pkg: Package): { vendor?: string; sourceRpm: string; buildTime: number; files: string[] } {
  const known: readonly string[] = [...DEPENDENCY_FIELDS, ...OTHER_FIELDS];
  const odd = Object.keys(pkg.fields).find((field) => !known.includes(field));
  if (odd) throw new Error(`${pkg.name}: an rpm package has no field "${odd}"`);
  const { Vendor, Source = pkg.name, Buildtime = "1" } = pkg.fields;
  const sourceRpm = pkg.arch === "src" ? "" : `${Source}-${pkg.version.replace(/^\d+:/, "")}.src.rpm`;
  return { vendor: Vendor, sourceRpm, buildTime: Number(Buildtime), files: itemsOf(pkg, "Files") };
}
