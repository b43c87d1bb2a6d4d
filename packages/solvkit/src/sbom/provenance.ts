import type { Solvable } from "@solvkit/core";
import { RootFiles } from "@solvkit/managers/internal";
import { indexSpansOf } from "@solvkit/repos/internal";
import type { Session } from "../catalog/session.js";
import { purlOf } from "./purl.js";

/** The source package that a package was built from. */
export interface SourcePackage {
  readonly name: string;
  /** Left out if it is not known. A source rpm's name holds no epoch. */
  readonly evr?: string | undefined;
}

/** Where a package comes from, as far as its metadata says. */
export interface Provenance {
  readonly purl: string;
  readonly source: SourcePackage | undefined;
  readonly supplier: string | undefined;
  readonly license: string | undefined;
  /** In seconds since 1970. */
  readonly buildTime: number | undefined;
}

/** What a system calls itself. */
export interface OsRelease {
  readonly id: string;
  readonly version: string | undefined;
}

/** Reads a root's `os-release`, if it has one. */
export function osReleaseOf(root: RootFiles): OsRelease | undefined {
  const text = root.osRelease();
  const [id, version] = ["ID", "VERSION_ID"].map(
    (key) => new RegExp(`^${key}=["']?([\\w.~^+-]+)`, "m").exec(text)?.[1],
  );
  return id === undefined ? undefined : { id, version };
}

/** Splits the file name of a source rpm. Any other text is a name. */
export function parseSourcePackage(text: string): SourcePackage {
  const [, name = text, evr] = /^(.+)-([^-]+-[^-]+)\.[^.-]+\.rpm$/.exec(text) ?? [];
  return { name, evr };
}

function sourceOf(solvable: Solvable): SourcePackage | undefined {
  const text = solvable.lookupSourcePackage();
  if (text === undefined) return undefined;
  const { name, evr = solvable.lookupStr("solvable:sourceevr") } = parseSourcePackage(text);
  // Metadata names the source's version only where it differs, and libsolv's readers drop it even there.
  return { name, evr: evr ?? (solvable.pool.policy === "native" ? solvable.evr : undefined) };
}

/** Several licences all apply. */
function licenseOf(solvable: Solvable): string | undefined {
  const all = solvable.lookupIdArray("solvable:license").map(String);
  if (all.length < 2) return solvable.lookupStr("solvable:license") ?? all[0];
  return all.map((one) => (/ or /i.test(one) ? `(${one})` : one)).join(" AND ");
}

/** The function that tells the provenance of a session's packages. */
export function provenanceIn({ loaded, root }: Session): (solvable: Solvable) => Provenance {
  const urls = new Map(loaded.sources.map(({ name, url }) => [name, url]));
  const spans = indexSpansOf(loaded);
  const publisherOf = ({ id }: Solvable): string | undefined =>
    spans.find(({ start, end }) => start <= id && id < end)?.origin.origin;
  const system = osReleaseOf(new RootFiles(root))?.id ?? "";
  return (solvable) => ({
    purl: purlOf(solvable, solvable.isInstalled ? system : (urls.get(solvable.repo?.name ?? "") ?? "")),
    source: sourceOf(solvable),
    supplier: solvable.vendor || solvable.lookupStr("solvable:packager") || publisherOf(solvable),
    license: licenseOf(solvable) || undefined,
    buildTime: solvable.lookupNum("solvable:buildtime") || undefined,
  });
}
