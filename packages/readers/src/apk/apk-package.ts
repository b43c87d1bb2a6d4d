import {
  CONFLICTS,
  KEY_FILELIST,
  knownId,
  MAX_DEP_DEPTH,
  PROVIDES,
  REL_AND,
  REL_UNLESS,
  REQUIRES,
  SUPPLEMENTS,
  toHex,
} from "@solvkit/core/internal";
import { decodeBase64 } from "../common/base64.js";
import type { Load } from "../common/load.js";
import { checkIdentity, parseCompactDep, setCount, setIdentity } from "../common/pkginfo.js";
import { quote } from "../common/read-error.js";

const APK_DEP = /^([^\s<=>~]+)(?:([<=>~]+)([^\s<=>~]\S*))?$/;

const SUMMARY = knownId("solvable:summary");
const DESCRIPTION = knownId("solvable:description");
const URL = knownId("solvable:url");
const LICENSE = knownId("solvable:license");
const PACKAGER = knownId("solvable:packager");
const BUILD_TIME = knownId("solvable:buildtime");
const INSTALL_SIZE = knownId("solvable:installsize");
const DOWNLOAD_SIZE = knownId("solvable:downloadsize");
const SOURCE_NAME = knownId("solvable:sourcename");
const HEADER_ID = knownId("solvable:hdrid");
const REPLACES = knownId("solvable:replaces");
const PROVIDER_PRIORITY = knownId("solvable:providerpriority");
const NOARCH = knownId("noarch");

/** A package whose fields are being read. They are named by their letters in an index. */
export class ApkPackage {
  readonly id: number;
  private readonly load: Load;
  private origin = 0;
  private directory = "/";
  private readonly conditions: string[] = [];
  private conditionsLine: number | undefined;

  constructor(load: Load) {
    this.load = load;
    this.id = load.writer.beginSolvable();
  }

  add(letter: string, value: string, line?: number): void {
    const { load, id: p } = this;
    const { area, store } = load;
    if (value === "" && letter !== "F") return;
    switch (letter) {
      case "P":
      case "V":
      case "A":
        setIdentity(load, p, letter === "P" ? "name" : letter === "V" ? "evr" : "arch", value, line);
        break;
      case "T":
        area.setStr(p, SUMMARY, value);
        area.setStr(p, DESCRIPTION, value);
        break;
      case "U":
        area.setStr(p, URL, value);
        break;
      case "L":
        area.setId(p, LICENSE, store.strings.intern(value));
        break;
      case "t":
      case "I":
      case "S":
        setCount(load, p, letter === "t" ? BUILD_TIME : letter === "I" ? INSTALL_SIZE : DOWNLOAD_SIZE, value, line);
        break;
      case "o":
        this.origin = store.strings.intern(value);
        break;
      case "D":
        for (const word of value.split(/\s+/)) {
          const isConflict = word.startsWith("!");
          load.writer.addDep(isConflict ? CONFLICTS : REQUIRES, this.dep(isConflict ? word.slice(1) : word, line));
        }
        break;
      case "p":
        for (const word of value.split(/\s+/)) load.writer.addDep(PROVIDES, this.dep(word, line));
        break;
      case "i":
        for (const word of value.split(/\s+/)) this.conditions.push(word);
        this.conditionsLine = line;
        // For apk all such lines must hold, and for libsolv any one.
        if (!load.native) this.addConditions();
        break;
      default:
        if (load.native) this.addNative(letter, value, line);
    }
  }

  setPackager(value: string): void {
    this.load.area.setId(this.id, PACKAGER, this.load.store.strings.intern(value));
  }

  /** Stores what apk knows the package by: a digest of 16, 20 or 32 bytes. */
  setDigest(hex: string, line?: number): void {
    const type = hex.length === 64 ? "sha256" : hex.length === 40 ? "sha1" : "md5";
    if (this.load.area.setChecksum(this.id, HEADER_ID, type, hex)) return;
    this.load.warn(`${quote(hex)} is not a valid checksum and is left out`, { line });
  }

  /** Stores the digest of the package's control part, which is `Q1` or `Q2` and base64, or in old indexes hex. */
  private setControlChecksum(value: string, line: number | undefined): void {
    const isBase64 = /^Q[12]/.test(value);
    const type = value.startsWith("Q2") ? "sha256" : isBase64 ? "sha1" : "md5";
    const digest = isBase64 ? decodeBase64(value.slice(2)) : undefined;
    if (this.load.area.setChecksum(this.id, HEADER_ID, type, digest ? toHex(digest) : value)) return;
    this.load.warn(`${quote(value)} is not a valid checksum and is left out`, { line });
  }

  /** `line` is where the package starts. */
  finish(line?: number): void {
    const { load, id: p } = this;
    const { solvables } = load.store;
    checkIdentity(load, p, line);
    this.addConditions();
    if (this.origin === 0 || this.origin === solvables.name[p]) load.area.setVoid(p, SOURCE_NAME);
    else load.area.setId(p, SOURCE_NAME, this.origin);
    solvables.arch[p] ||= NOARCH;
    load.writer.endSolvable(p);
  }

  /** The fields that libsolv drops. */
  private addNative(letter: string, value: string, line: number | undefined): void {
    const { load, id: p } = this;
    if (letter === "C") this.setControlChecksum(value, line);
    else if (letter === "m") this.setPackager(value);
    else if (letter === "s") load.area.setStr(p, load.store.strings.intern("apk:tag"), value.replace(/^@/, ""));
    else if (letter === "F") this.directory = value === "" ? "/" : `/${value}/`;
    else if (letter === "R") load.area.addFile(p, KEY_FILELIST, this.directory + value);
    else if (letter === "r") for (const word of value.split(/\s+/)) load.area.addId(p, REPLACES, this.dep(word, line));
    else if (letter === "k") {
      if (!/^\d{1,15}$/.test(value))
        throw load.error("MALFORMED", `${quote(value)} is not a provider priority`, { line });
      load.area.setNum(p, PROVIDER_PRIORITY, Number(value));
    }
  }

  /** install_if `a b !c` is the supplement (b ∧ a) ∧ ¬c. */
  private addConditions(): void {
    const { load, conditionsLine: line } = this;
    const { rels } = load.store;
    const words = this.conditions.splice(0);
    if (words.length >= MAX_DEP_DEPTH) {
      throw load.error("LIMIT_EXCEEDED", `install_if has ${MAX_DEP_DEPTH} conditions or more`, { line });
    }
    const isAbsence = (word: string): boolean => load.native && word.startsWith("!");
    let all = 0;
    for (const word of words) {
      if (!isAbsence(word)) all = all === 0 ? this.dep(word, line) : rels.intern(this.dep(word, line), REL_AND, all);
    }
    // apk looks at the conditions only when one of the packages is being installed.
    if (all === 0) return;
    for (const word of words.filter(isAbsence)) all = rels.intern(all, REL_UNLESS, this.dep(word.slice(1), line));
    load.writer.addDep(SUPPLEMENTS, all);
  }

  private dep(text: string, line: number | undefined): number {
    const dep = parseCompactDep(this.load.store, text, APK_DEP);
    if (dep === 0) throw this.load.error("MALFORMED", `${quote(text)} is not a valid dependency`, { line });
    return dep;
  }
}
