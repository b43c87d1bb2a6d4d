import {
  CONFLICTS,
  KEY_FILELIST,
  knownId,
  OBSOLETES,
  PROVIDES,
  REQUIRES,
  SUGGESTS,
  setLocation,
} from "@solvkit/core/internal";
import type { Load } from "../common/load.js";
import { checkIdentity, parseCompactDep, setCount, setIdentity } from "../common/pkginfo.js";
import { quote } from "../common/read-error.js";

const PACMAN_DEP = /^([^\s<=>]+)(?:\s*([<=>]+)\s*([^\s<=>]\S*))?$/;

const SUMMARY = knownId("solvable:summary");
const DESCRIPTION = knownId("solvable:description");
const URL = knownId("solvable:url");
const PACKAGER = knownId("solvable:packager");
const LICENSE = knownId("solvable:license");
const GROUP = knownId("solvable:group");
const CHECKSUM = knownId("solvable:checksum");
const SOURCE_NAME = knownId("solvable:sourcename");

const LISTS = new Map([
  ["DEPENDS", REQUIRES],
  ["PROVIDES", PROVIDES],
  ["CONFLICTS", CONFLICTS],
  ["REPLACES", OBSOLETES],
  ["OPTDEPENDS", SUGGESTS],
]);
const COUNTS = new Map([
  ["BUILDDATE", knownId("solvable:buildtime")],
  ["ISIZE", knownId("solvable:installsize")],
  ["CSIZE", knownId("solvable:downloadsize")],
]);
/** What libsolv drops from the local database. */
const LOCAL_COUNTS = new Map([
  ["SIZE", knownId("solvable:installsize")],
  ["INSTALLDATE", knownId("solvable:installtime")],
]);

/** The reason for an optional dependency follows a colon. libsolv takes the colon of an epoch for that one. */
function withoutReason(text: string, native: boolean): string {
  const afterEpoch = native ? (/^[^:<=>]+[<=>]+\s*\d+:(?=\w)/.exec(text)?.[0].length ?? 0) : 0;
  const colon = text.indexOf(":", afterEpoch);
  return colon < 0 ? text : text.slice(0, colon).trimEnd();
}

/** A package whose values are being read, perhaps from several files. They are named as in a database: `DEPENDS`. */
export class ArchPackage {
  readonly id: number;
  /** Pairs of list and dependency. */
  private readonly deps: number[] = [];
  private hasSha256 = false;

  constructor(load: Load) {
    this.id = load.writer.beginSolvable();
  }

  /** Takes one value. `isFirst` tells whether it is the first of its section. */
  add(load: Load, tag: string, value: string, line: number, isFirst: boolean): void {
    const { area, store, native } = load;
    const p = this.id;
    const list = LISTS.get(tag);
    const count = COUNTS.get(tag) ?? (native ? LOCAL_COUNTS.get(tag) : undefined);
    if (list !== undefined) this.addDep(load, list, value, line);
    else if (count !== undefined) setCount(load, p, count, value, line);
    else if (tag === "FILES") area.addFile(p, KEY_FILELIST, `/${value.replace(/^\/|\/$/g, "")}`);
    else if (tag === "NAME") setIdentity(load, p, "name", value, line);
    else if (tag === "VERSION") setIdentity(load, p, "evr", value, line);
    else if (tag === "ARCH") setIdentity(load, p, "arch", value, line);
    else if (tag === "LICENSE" || tag === "GROUPS") {
      if (isFirst || native) area.addId(p, tag === "LICENSE" ? LICENSE : GROUP, store.strings.intern(value));
    } else if (isFirst) this.addSingle(load, tag, value, line);
  }

  /** libsolv gives the packages of the local database no self-provide and no default architecture. */
  finish(load: Load, isLocal: boolean): void {
    const { writer, store } = load;
    const p = this.id;
    checkIdentity(load, p);
    for (let at = 0; at < this.deps.length; at += 2) writer.addDep(this.deps[at], this.deps[at + 1]);
    const isBare = isLocal && !load.native;
    const arch = store.solvables.arch[p];
    store.solvables.arch[p] ||= knownId("any");
    writer.endSolvable(p, { selfProvide: !isBare });
    if (isBare) store.solvables.arch[p] = arch;
  }

  private addSingle(load: Load, tag: string, value: string, line: number): void {
    const { area, store, native } = load;
    const p = this.id;
    if (tag === "DESC") {
      area.setStr(p, SUMMARY, value);
      area.setStr(p, DESCRIPTION, value);
    } else if (tag === "URL") area.setStr(p, URL, value);
    else if (tag === "PACKAGER") area.setId(p, PACKAGER, store.strings.intern(value));
    else if (tag === "FILENAME") setLocation(store, area, p, value);
    else if (tag === "BASE" && native) area.setId(p, SOURCE_NAME, store.strings.intern(value));
    else if (tag === "REASON" && native && value === "1")
      area.setVoid(p, store.strings.intern("solvable:autoinstalled"));
    else if (tag === "SHA256SUM" || (tag === "MD5SUM" && !this.hasSha256)) {
      const type = tag === "MD5SUM" ? "md5" : "sha256";
      if (area.setChecksum(p, CHECKSUM, type, value)) this.hasSha256 = type === "sha256";
      else load.warn(`${quote(value)} is not a valid ${type} checksum and is left out`, { line });
    }
  }

  private addDep(load: Load, list: number, value: string, line: number): void {
    const dep = parseCompactDep(load.store, list === SUGGESTS ? withoutReason(value, load.native) : value, PACMAN_DEP);
    if (dep !== 0) this.deps.push(list, dep);
    else if (list === SUGGESTS) load.warn(`the optional dependency ${quote(value)} is left out`, { line });
    else throw load.error("MALFORMED", `${quote(value)} is not a valid dependency`, { line });
  }
}
