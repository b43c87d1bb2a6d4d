import type { ChecksumType } from "@solvkit/core";
import {
  type AttributeArea,
  CONFLICTS,
  DEP_LISTS,
  decodeUtf8,
  ENHANCES,
  HASH_PRIME,
  HASH_SEED,
  type IntList,
  knownId,
  OBSOLETES,
  PRE_REQUIRES,
  PROVIDES,
  RECOMMENDS,
  REQUIRES,
  type Store,
  SUGGESTS,
} from "@solvkit/core/internal";
import { parseCount, setLocationBytes } from "../common/byte-values.js";
import type { Load } from "../common/load.js";
import { quote, type ReadError } from "../common/read-error.js";
import { DependencyParser, toLowerCase } from "./dependencies.js";
import * as Field from "./fields.js";

const SUMMARY = knownId("solvable:summary");
const DESCRIPTION = knownId("solvable:description");
const SOURCE_NAME = knownId("solvable:sourcename");
const URL = knownId("solvable:url");
const PACKAGER = knownId("solvable:packager");
const INSTALL_SIZE = knownId("solvable:installsize");
const DOWNLOAD_SIZE = knownId("solvable:downloadsize");
const CHECKSUM = knownId("solvable:checksum");
const MULTI_ARCH = knownId("solvable:multiarch");
const INSTALL_STATUS = knownId("solvable:installstatus");
const PRIORITY = knownId("solvable:priority");
const ESSENTIAL = knownId("solvable:essential");
const PROTECTED = knownId("solvable:protected");
const PHASED = knownId("solvable:phasedpercentage");
const SOURCE_EVR = knownId("solvable:sourceevr");
const BREAKS = knownId("solvable:breaks");
const REPLACES = knownId("solvable:replaces");

const LF = 0x0a;
const SPACE = 0x20;
const OPEN = 0x28;
const CLOSE = 0x29;
/** The list of each dependency field, from Depends on. */
const LISTS = [REQUIRES, PRE_REQUIRES, CONFLICTS, CONFLICTS, PROVIDES, RECOMMENDS, SUGGESTS, ENHANCES, OBSOLETES];
/** The type of each checksum field, from MD5sum on. */
const CHECKSUM_TYPES: readonly ChecksumType[] = ["md5", "sha1", "sha256", "sha512"];
const CHECKSUM_DIGITS = [32, 40, 64, 128];

function setOf(...fields: number[]): number {
  return fields.reduce((set, field) => set | (1 << field), 0);
}

const CHECKSUM_FIELDS = setOf(Field.MD5SUM, Field.SHA1, Field.SHA256, Field.SHA512);
const IDENTITY_FIELDS = setOf(Field.PACKAGE, Field.VERSION, Field.ARCHITECTURE);
const BODY_FIELDS = (-1 << Field.DEPENDS) | setOf(Field.DESCRIPTION, Field.FILENAME);
const DATABASE_FIELDS = setOf(Field.STATUS, Field.INSTALLED_SIZE);
const DETAIL_FIELDS = setOf(Field.DESCRIPTION, Field.FILENAME, Field.HOMEPAGE, Field.MAINTAINER);
/** libsolv does not read these. */
const NATIVE_FIELDS = setOf(
  Field.SIZE,
  Field.PRIORITY,
  Field.ESSENTIAL,
  Field.PROTECTED,
  Field.IMPORTANT,
  Field.PHASED,
  Field.MAINTAINER,
);
const DOWNLOAD_FIELDS = setOf(Field.FILENAME, Field.SIZE);

/** Turns the fields of Debian stanzas into solvables. The bytes of a stanza stay in place until it ends. */
export class PackageBuilder {
  /** The number of the input's last line, once the scanner is in a last stanza that no empty line ends. */
  lastLine = 0;
  /** Whether that line has no line break. */
  endsMidLine = false;
  /** Where the latest stanza starts; 0 before the first. */
  firstLine = 0;
  private readonly load: Load;
  private readonly store: Store;
  private readonly area: AttributeArea;
  private readonly dependencies: DependencyParser;
  private readonly keepsDetails: boolean;
  /** The set of fields whose values are not wanted. */
  private readonly skipped: number;
  /** The solvable of the current stanza, or 0. */
  private p = 0;
  /** The set of fields in the current stanza, and the set that all packages before it had. */
  private fields = 0;
  private commonFields = -1;
  /** The field being read and its line, for messages. */
  private current = 0;
  private line = 0;
  private source = 0;
  private isRemoved = false;
  private checksumField = 0;
  private checksumStart = 0;
  private checksumEnd = 0;
  private checksumLine = 0;
  private namelessLine = 0;

  constructor(load: Load) {
    this.load = load;
    this.store = load.store;
    this.area = load.area;
    this.keepsDetails = load.options.details !== false;
    this.skipped = (this.keepsDetails ? 0 : DETAIL_FIELDS) | (load.native ? 0 : NATIVE_FIELDS);
    this.dependencies = new DependencyParser(load, (problem, code) => {
      const reason = `${this.describeField()} has ${problem}`;
      throw code === undefined ? this.damage(reason, this.line) : load.error(code, reason, { line: this.line });
    });
  }

  get hasName(): boolean {
    return (this.fields & (1 << Field.PACKAGE)) !== 0;
  }

  get inStanza(): boolean {
    return this.p !== 0;
  }

  beginStanza(line: number): void {
    this.p = this.load.beginSolvable();
    this.firstLine = line;
  }

  /** Takes a value without the blanks around it. */
  field(field: number, bytes: Uint8Array, start: number, end: number, line: number): void {
    this.fields |= 1 << field;
    this.current = field;
    this.line = line;
    if (start === end) {
      // A cut just after the colon leaves a field that is as good as missing.
      if (line === this.lastLine && this.endsMidLine) this.fields ^= 1 << field;
      return;
    }
    if ((this.skipped & (1 << field)) !== 0) return;
    let from = start;
    if (field !== Field.DESCRIPTION) while (bytes[from] <= SPACE) from++;
    if (field >= Field.DEPENDS) this.addDependencies(field, bytes, from, end);
    else if (field >= Field.MD5SUM) this.noteChecksum(field, from, end);
    else if (field <= Field.ARCHITECTURE) this.setIdentity(field, bytes, from, end);
    else this.setAttribute(field, bytes, from, end);
  }

  /** `line` is the empty one after the stanza. */
  endStanza(bytes: Uint8Array, line: number): void {
    const { p, load } = this;
    if (p === 0) return;
    const name = this.store.solvables.name[p];
    if (this.lastLine !== 0 && line > this.lastLine) this.checkLastStanza();
    if (name === 0) this.namelessLine ||= this.firstLine;
    else if (!this.isRemoved) this.commonFields &= this.fields;
    if (name === 0 || (this.isRemoved && load.native)) load.writer.dropSolvable();
    else {
      if (this.keepsDetails && this.checksumField !== 0) this.setChecksum(bytes);
      this.setSource(name);
      load.writer.endSolvable(p);
      if (!load.native) this.turnReplacesIntoObsoletes();
    }
    this.p = this.fields = this.source = this.checksumField = 0;
    this.isRemoved = false;
  }

  finish(): void {
    const line = this.namelessLine;
    if (line === 0) return;
    if (this.commonFields !== -1) this.load.warn('stanzas without "Package" are ignored', { line });
    else throw this.load.error("WRONG_FORMAT", 'no stanza has a "Package" field', { line });
  }

  /** An error for bad syntax. On a last line without a line break, the likely cause is that the file was cut. */
  damage(reason: string, line: number): ReadError {
    if (line !== this.lastLine || !this.endsMidLine) return this.load.error("MALFORMED", reason, { line });
    return this.load.error("TRUNCATED", `the file is cut off: ${reason}`, { line });
  }

  private setSource(name: number): void {
    if (this.source === 0 || this.source === name) this.area.setVoid(this.p, SOURCE_NAME);
    else this.area.setId(this.p, SOURCE_NAME, this.source);
  }

  private describeField(): string {
    return `"${Field.FIELD_NAMES[this.current]}" of ${this.describePackage()}`;
  }

  private describePackage(): string {
    const name = this.store.solvables.name[this.p];
    return name === 0 ? "a package" : this.store.strings.text(name).slice(0, 100);
  }

  /** The format has no end mark, so a cut shows only as a last stanza that lacks what all others have. */
  private checkLastStanza(): void {
    const common = this.commonFields === -1 ? setOf(Field.VERSION) : this.commonFields;
    const hasAll = (fields: number): boolean => (common & fields) === fields;
    // In a file that no tool wrote, stanzas may differ freely; only one that has barely begun is suspect.
    let expected = this.endsMidLine && (this.fields & BODY_FIELDS) === 0 ? IDENTITY_FIELDS : 0;
    if (hasAll(DOWNLOAD_FIELDS)) expected = IDENTITY_FIELDS | DOWNLOAD_FIELDS | CHECKSUM_FIELDS;
    else if (hasAll(DATABASE_FIELDS)) expected = IDENTITY_FIELDS | setOf(Field.STATUS, Field.DESCRIPTION);
    const missing = this.isRemoved ? 0 : common & expected & ~this.fields;
    if (missing === 0) return;
    const field = Field.FIELD_NAMES[31 - Math.clz32(missing & -missing)];
    const reason = `the file is cut off: the stanza of ${this.describePackage()} ends before its "${field}" field`;
    throw this.load.error("TRUNCATED", reason, { line: this.lastLine });
  }

  private setIdentity(field: number, bytes: Uint8Array, start: number, end: number): void {
    const { solvables, strings } = this.store;
    // dpkg knows names only in lower case.
    const foldsCase = field === Field.PACKAGE && this.load.native;
    let hash = HASH_SEED;
    for (let at = start; at < end; at++) {
      if (foldsCase) bytes[at] = toLowerCase(bytes[at]);
      if (bytes[at] <= SPACE) throw this.damage(`${this.describeField()} is not one word`, this.line);
      hash = Math.imul(hash ^ bytes[at], HASH_PRIME);
    }
    const column = field === Field.PACKAGE ? solvables.name : field === Field.VERSION ? solvables.evr : solvables.arch;
    column[this.p] = strings.internHashed(bytes, start, end, hash);
  }

  private setAttribute(field: number, bytes: Uint8Array, start: number, end: number): void {
    const { p, area } = this;
    if (field === Field.DESCRIPTION) this.setDescription(bytes, start, end);
    else if (field === Field.FILENAME) setLocationBytes(this.store, area, p, bytes, start, end);
    else if (field === Field.HOMEPAGE) area.setStrBytes(p, URL, bytes, start, end);
    else if (field === Field.MAINTAINER) area.setId(p, PACKAGER, this.store.strings.internBytes(bytes, start, end));
    else if (field === Field.INSTALLED_SIZE) this.setSize(INSTALL_SIZE, 1024, bytes, start, end);
    else if (field === Field.SOURCE) this.noteSource(bytes, start, end);
    else if (field === Field.MULTI_ARCH) this.setKeyword(MULTI_ARCH, bytes, start, end);
    else if (field === Field.STATUS) this.setStatus(decodeUtf8(bytes, start, end));
    else if (field === Field.SIZE) this.setSize(DOWNLOAD_SIZE, 1, bytes, start, end);
    else if (field === Field.PRIORITY) this.setKeyword(PRIORITY, bytes, start, end);
    else if (field === Field.PHASED) this.setSize(PHASED, 1, bytes, start, end);
    else if (decodeUtf8(bytes, start, end).toLowerCase() === "yes")
      area.setVoid(p, field === Field.ESSENTIAL ? ESSENTIAL : PROTECTED);
  }

  private setDescription(bytes: Uint8Array, start: number, end: number): void {
    const { p, area } = this;
    let lineEnd = start;
    while (lineEnd < end && bytes[lineEnd] !== LF) lineEnd++;
    let summaryEnd = lineEnd;
    while (this.load.native && summaryEnd > start && bytes[summaryEnd - 1] <= SPACE) summaryEnd--;
    area.setStrBytes(p, SUMMARY, bytes, start, summaryEnd);
    if (lineEnd === end) {
      area.setStrBytes(p, DESCRIPTION, bytes, start, end);
      return;
    }
    // Each continuation line loses its first blank; the text closes up in place.
    let to = lineEnd;
    for (let at = lineEnd + 2; at < end; at++) {
      bytes[to++] = bytes[at];
      if (bytes[at] === LF) at++;
    }
    area.setStrBytes(p, DESCRIPTION, bytes, lineEnd, to);
  }

  private setSize(key: number, unit: number, bytes: Uint8Array, start: number, end: number): void {
    const size = parseCount(bytes, start, end) * unit;
    if (size >= 0 && size <= Number.MAX_SAFE_INTEGER) this.area.setNum(this.p, key, size);
    else this.warnOfValue("a number", bytes, start, end);
  }

  private warnOfValue(expected: string, bytes: Uint8Array, start: number, end: number): void {
    const reason = `${this.describeField()} is not ${expected}: ${quote(decodeUtf8(bytes, start, end))}`;
    this.load.warn(reason, { line: this.line });
  }

  private setKeyword(key: number, bytes: Uint8Array, start: number, end: number): void {
    if (this.load.native) for (let at = start; at < end; at++) bytes[at] = toLowerCase(bytes[at]);
    this.area.setId(this.p, key, this.store.strings.internBytes(bytes, start, end));
  }

  private setStatus(status: string): void {
    this.area.setId(this.p, INSTALL_STATUS, this.store.strings.intern(status));
    this.isRemoved = /\s(not-installed|config-files)$/i.test(status);
  }

  private noteSource(bytes: Uint8Array, start: number, end: number): void {
    let at = start;
    while (at < end && bytes[at] > SPACE) at++;
    this.source = this.store.strings.internBytes(bytes, start, at);
    // `name (version)`, if the source's version is not the package's own.
    while (at < end && (bytes[at] <= SPACE || bytes[at] === OPEN)) at++;
    if (this.load.native && at < end - 1 && bytes[end - 1] === CLOSE)
      this.area.setId(this.p, SOURCE_EVR, this.store.strings.internBytes(bytes, at, end - 1));
  }

  private noteChecksum(field: number, start: number, end: number): void {
    const isCut =
      this.endsMidLine && this.line === this.lastLine && end - start < CHECKSUM_DIGITS[field - Field.MD5SUM];
    if (isCut) throw this.damage(`${this.describeField()} is incomplete`, this.line);
    if (field < this.checksumField) return;
    this.checksumField = field;
    this.checksumStart = start;
    this.checksumEnd = end;
    this.checksumLine = this.line;
  }

  private setChecksum(bytes: Uint8Array): void {
    const { checksumStart: start, checksumEnd: end } = this;
    const type = CHECKSUM_TYPES[this.checksumField - Field.MD5SUM];
    if (this.area.setChecksumHex(this.p, CHECKSUM, type, bytes, start, end)) return;
    this.current = this.checksumField;
    this.line = this.checksumLine;
    this.warnOfValue("a checksum", bytes, start, end);
  }

  private addDependencies(field: number, bytes: Uint8Array, start: number, end: number): void {
    const list = this.load.writer.pending[LISTS[field - Field.DEPENDS]];
    const first = list.length;
    this.dependencies.parse(bytes, start, end, list);
    if (!this.load.native) return;
    if (field === Field.BREAKS) this.copyToArray(BREAKS, list, first);
    if (field === Field.REPLACES) {
      this.copyToArray(REPLACES, list, first);
      list.length = 0;
    }
  }

  private copyToArray(key: number, list: IntList, first: number): void {
    for (let at = first; at < list.length; at++) this.area.addId(this.p, key, list.items[at]);
  }

  /** libsolv makes every entry of Replaces an obsolete of the package's first conflict. */
  private turnReplacesIntoObsoletes(): void {
    const { solvables } = this.store;
    const deps = solvables.deps.items;
    const conflict = deps[solvables.depStart(this.p, CONFLICTS)];
    if (conflict === 0) solvables.depStarts[this.p * DEP_LISTS + OBSOLETES] = 0;
    for (let at = solvables.depStart(this.p, OBSOLETES); deps[at] !== 0; at++) deps[at] = conflict;
  }
}
