import { knownId, setSourcePackage, toHex } from "@solvkit/core/internal";
import type { Load, ReadOptions } from "../common/load.js";
import { ReadError } from "../common/read-error.js";
import { joinEvr, setDescription } from "../common/rpm-rules.js";
import { addDependencies } from "./dependencies.js";
import { addFiles } from "./files.js";
import type { RpmHeader } from "./header.js";
import { TAG } from "./tags.js";

/** What to take from an rpm header. */
export interface RpmHeaderOptions extends ReadOptions {
  /** Read `solvable:filelist`. Default true. */
  readonly fileLists?: boolean;
  /** Read `solvable:changelog`. Default false. */
  readonly changelog?: boolean;
  /** Read the digests `solvable:pkgid` and `solvable:hdrid`. Default false. */
  readonly identifiers?: boolean;
  /** What becomes of `rpmlib(...)` requirements, which the pool counts as met. Default `keep`. */
  readonly rpmlib?: "keep" | "drop";
}

const TEXTS = [
  [TAG.summary, knownId("solvable:summary")],
  [TAG.url, knownId("solvable:url")],
  [TAG.buildHost, knownId("solvable:buildhost")],
];
const SHARED_TEXTS = [
  [TAG.group, knownId("solvable:group")],
  [TAG.license, knownId("solvable:license")],
  [TAG.distribution, knownId("solvable:distribution")],
  [TAG.packager, knownId("solvable:packager")],
];
const TIMES = [
  [TAG.buildTime, knownId("solvable:buildtime")],
  [TAG.installTime, knownId("solvable:installtime")],
];
const INSTALL_SIZE = knownId("solvable:installsize");
const PACKAGE_ID = knownId("solvable:pkgid");
const HEADER_ID = knownId("solvable:hdrid");
const CHANGELOG = knownId("solvable:changelog");
const CHANGE_TIME = knownId("solvable:changelog:time");
const CHANGE_AUTHOR = knownId("solvable:changelog:author");
const CHANGE_TEXT = knownId("solvable:changelog:text");

function archOf(header: RpmHeader): string {
  const dirs = header.strings(TAG.dirNames, 2);
  const isSource =
    !header.has(TAG.sourceRpm) && (header.has(TAG.sourcePackage) || (dirs.length === 1 && dirs.text(0) === ""));
  if (!isSource) return header.text(TAG.arch) || "noarch";
  return header.has(TAG.noSource) || header.has(TAG.noPatch) ? "nosrc" : "src";
}

function evrOf(header: RpmHeader): string {
  const version = header.text(TAG.version);
  if (version === undefined) throw header.damaged("the package has no version");
  const evr = joinEvr(header.number(TAG.epoch)?.toString(), version, header.text(TAG.release));
  const distEpoch = header.text(TAG.distEpoch);
  return distEpoch ? `${evr}:${distEpoch}` : evr;
}

/** Stores a value that solving does not use, so that damage to it is only a warning. */
function leniently(load: Load, header: RpmHeader, store: () => void): void {
  try {
    store();
  } catch (error) {
    if (!(error instanceof ReadError)) throw error;
    load.warn(error.reason, { offset: header.offset });
  }
}

function addAttributes(load: Load, header: RpmHeader, p: number): void {
  const { area, store } = load;
  const text = (tag: number, set: (value: string) => void): void =>
    leniently(load, header, () => {
      const value = header.text(tag);
      if (value !== undefined) set(value);
    });
  const number = (tag: number, key: number): void =>
    leniently(load, header, () => {
      const value = header.number(tag);
      if (value) area.setNum(p, key, value);
    });
  for (const [tag, key] of TEXTS) text(tag, (value) => area.setStr(p, key, value));
  text(TAG.description, (value) => setDescription(area, p, value));
  for (const [tag, key] of SHARED_TEXTS) text(tag, (value) => area.setId(p, key, store.strings.intern(value)));
  for (const [tag, key] of TIMES) number(tag, key);
  number(header.has(TAG.longSize) ? TAG.longSize : TAG.size, INSTALL_SIZE);
  text(TAG.sourceRpm, (value) => setSourcePackage(store, area, p, value));
}

function addChangelog({ area }: Load, header: RpmHeader, p: number): void {
  const times = header.numbers(TAG.changelogTime);
  const authors = header.strings(TAG.changelogName);
  const texts = header.strings(TAG.changelogText);
  if (authors.length !== times.length || texts.length !== times.length) {
    throw header.damaged("the tags of the change log differ in length");
  }
  times.forEach((time, index) => {
    const entry = area.newHandle();
    if (time !== 0) area.setNum(entry, CHANGE_TIME, time);
    area.setStr(entry, CHANGE_AUTHOR, authors.text(index));
    area.setStr(entry, CHANGE_TEXT, texts.text(index));
    area.addStruct(p, CHANGELOG, entry);
  });
}

/** Stores the digests that identify a package. `digests` is the signature header, or the main one in a database. */
export function addIdentifiers({ area }: Load, digests: RpmHeader, md5Tag: number, p: number): void {
  const md5 = digests.binary(md5Tag);
  const packageId = md5 ? toHex(md5) : digests.text(TAG.sha256Header)?.slice(0, 32);
  const headerId = digests.text(TAG.sha1Header);
  if (packageId) area.setChecksum(p, PACKAGE_ID, "md5", packageId);
  if (headerId) area.setChecksum(p, HEADER_ID, "sha1", headerId);
}

/** Adds the package that a main header describes, and returns its solvable. */
export function addPackage(load: Load, header: RpmHeader, options: RpmHeaderOptions): number {
  const { writer, store } = load;
  const { strings, solvables } = store;
  const name = header.text(TAG.name);
  if (!name) throw header.damaged("the package has no name");
  const vendor = header.text(TAG.vendor);
  const p = writer.beginSolvable();
  solvables.name[p] = strings.intern(name);
  solvables.arch[p] = strings.intern(archOf(header));
  solvables.evr[p] = strings.intern(evrOf(header));
  if (vendor !== undefined) solvables.vendor[p] = strings.intern(vendor);
  addDependencies(load, header, p, options.rpmlib ?? "keep");
  writer.endSolvable(p, { selfProvide: false, keepRepeats: true });
  addAttributes(load, header, p);
  addFiles(load, header, p, options.fileLists !== false);
  if (options.changelog) leniently(load, header, () => addChangelog(load, header, p));
  if (options.identifiers) leniently(load, header, () => addIdentifiers(load, header, TAG.sigMd5, p));
  return p;
}
