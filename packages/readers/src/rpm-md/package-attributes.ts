import type { ChecksumType } from "@solvkit/core";
import {
  type AttributeArea,
  checksumTypeOf,
  decodeUtf8,
  KEY_FILELIST,
  knownId,
  type Store,
} from "@solvkit/core/internal";
import { parseCount, setLocationBytes, setSourcePackageBytes, spells } from "../common/byte-values.js";
import type { Load } from "../common/load.js";
import { quote } from "../common/read-error.js";
import { addCumulativeDiskUsage, type DiskUsage, setDescription } from "../common/rpm-rules.js";
import type { XmlScanner } from "../common/xml-scanner.js";
import type { XmlTag } from "../common/xml-tag.js";
import { countOf } from "./text-values.js";
import { Attribute, Element } from "./vocabulary.js";

const BUILD_TIME = knownId("solvable:buildtime");
const DOWNLOAD_SIZE = knownId("solvable:downloadsize");
const INSTALL_SIZE = knownId("solvable:installsize");
const HEADER_END = knownId("solvable:headerend");
const MEDIA_BASE = knownId("solvable:mediabase");
const MEDIA_NUMBER = knownId("solvable:medianr");
const CHANGELOG_TIME = knownId("solvable:changelog:time");
const CHANGELOG_AUTHOR = knownId("solvable:changelog:author");
const CHANGELOG_TEXT = knownId("solvable:changelog:text");

/** The key that each element's value is stored under. */
const KEYS = new Int32Array(64);
for (const name of ["summary", "description", "eula", "category", "checksum", "url", "buildhost", "order"] as const) {
  KEYS[Element[name]] = knownId(`solvable:${name}`);
}
for (const name of ["packager", "distribution", "group", "license", "changelog", "includes", "extends"] as const) {
  KEYS[Element[name]] = knownId(`solvable:${name}`);
}
KEYS[Element.keyword] = knownId("solvable:keywords");
KEYS[Element.uservisible] = knownId("solvable:isvisible");

const DROPPED_IF_EMPTY: readonly number[] = (
  ["description", "file", "sourcerpm", "url", "buildhost", "order", "packager", "keyword"] as const
).map((name) => Element[name]);

const LF = 0x0a;
const HYPHEN = 0x2d;
const SLASH = 0x2f;

/** A quick test for the eight hyphens under an `Authors:` heading. */
function mayListAuthors(bytes: Uint8Array, start: number, end: number): boolean {
  for (let at = start; at + 1 < end; at += 7) if (bytes[at] === HYPHEN && bytes[at + 1] === HYPHEN) return true;
  return false;
}

/** Stores the attributes of rpm-md's packages: all that the solver does not need. */
export class PackageAttributes {
  private readonly load: Load;
  private readonly store: Store;
  private readonly area: AttributeArea;
  private readonly scanner: XmlScanner;
  private readonly defaultLanguage: string | undefined;
  /** What the start tag of the current text element said. */
  private language: string | undefined;
  private checksumType: ChecksumType = "sha256";
  private changelogEntry = 0;
  private diskUsage: DiskUsage[] = [];
  /** Files come sorted, so the directory of the last one is usually that of the next. */
  private lastDirectory = 0;

  constructor(load: Load, scanner: XmlScanner, language: string | undefined) {
    this.load = load;
    this.store = load.store;
    this.area = load.area;
    this.scanner = scanner;
    this.defaultLanguage = language;
  }

  /** Stores what an element's attributes say. */
  readTag(p: number, element: number, tag: XmlTag): void {
    if (element === Element.time) this.setCount(p, BUILD_TIME, tag, Attribute.build);
    else if (element === Element["header-range"]) this.setCount(p, HEADER_END, tag, Attribute.end);
    else if (element === Element.location) this.setLocation(p, tag);
    else if (element === Element.size) {
      this.setCount(p, INSTALL_SIZE, tag, Attribute.installed, 0);
      this.setCount(p, DOWNLOAD_SIZE, tag, Attribute.package, 0);
    } else if (element === Element.dir) {
      const [kib, files] = [Attribute.size, Attribute.count].map((number) => Math.max(this.count(tag, number), 0));
      this.diskUsage.push({ directory: tag.text(Attribute.name) ?? "", kib, files });
    } else if (element === Element.includes || element === Element.extends) {
      const pattern = tag.text(Attribute.pattern);
      if (pattern) this.area.addId(p, KEYS[element], this.store.strings.intern(`pattern:${pattern}`));
    }
  }

  /** Notes the attributes of an element whose text follows. */
  beginText(p: number, element: number, tag: XmlTag): void {
    if (element <= Element.category) this.language = tag.text(Attribute.lang) ?? this.defaultLanguage;
    else if (element === Element.checksum) this.noteChecksumType(tag);
    else if (element === Element.changelog) {
      const { area } = this;
      const entry = area.newHandle();
      this.changelogEntry = entry;
      area.addStruct(p, KEYS[element], entry);
      this.setCount(entry, CHANGELOG_TIME, tag, Attribute.date);
      if (!tag.has(Attribute.author)) return;
      area.setStrBytes(entry, CHANGELOG_AUTHOR, tag.bytes, tag.start(Attribute.author), tag.end(Attribute.author));
    }
  }

  /** Stores an element's text. */
  readText(p: number, element: number, bytes: Uint8Array, start: number, end: number): void {
    const { area, store } = this;
    const key = KEYS[element];
    if (element === Element.checksum) this.setChecksum(p, bytes, start, end);
    else if (element === Element.changelog) area.setStrBytes(this.changelogEntry, CHANGELOG_TEXT, bytes, start, end);
    else if (element === Element.uservisible) this.setVisible(p, decodeUtf8(bytes, start, end));
    else if (start === end && DROPPED_IF_EMPTY.includes(element)) return;
    else if (element === Element.file) this.addFile(p, bytes, start, end);
    else if (element === Element.description) this.setDescription(p, bytes, start, end);
    else if (element <= Element.category) area.setStrBytes(p, this.translated(key), bytes, start, end);
    else if (element === Element.sourcerpm) setSourcePackageBytes(store, area, p, bytes, start, end);
    else if (element <= Element.order) area.setStrBytes(p, key, bytes, start, end);
    else if (element <= Element.license) area.setId(p, key, store.strings.internBytes(bytes, start, end));
    else area.addId(p, key, store.strings.internBytes(bytes, start, end));
  }

  endDiskUsage(p: number): void {
    addCumulativeDiskUsage(this.area, p, this.diskUsage);
    this.diskUsage = [];
  }

  private translated(key: number): number {
    const { language } = this;
    const { strings } = this.store;
    return !language || language === "en" ? key : strings.intern(`${strings.text(key)}:${language}`);
  }

  /** A number, or -1 if it is missing or odd. */
  private count(tag: XmlTag, attribute: number): number {
    const value = parseCount(tag.bytes, tag.start(attribute), tag.end(attribute));
    return value >= 0 ? value : (countOf(tag.text(attribute), tag.name, this.load, { line: this.scanner.line }) ?? -1);
  }

  private setCount(handle: number, key: number, tag: XmlTag, attribute: number, least = 1): void {
    const value = this.count(tag, attribute);
    if (value >= least) this.area.setNum(handle, key, value);
  }

  private setLocation(p: number, tag: XmlTag): void {
    const { area, store } = this;
    const start = tag.start(Attribute.href);
    const end = tag.end(Attribute.href);
    if (start === end) return;
    setLocationBytes(store, area, p, tag.bytes, start, end);
    const base = tag.text(Attribute.base);
    if (!base) return;
    area.setId(p, MEDIA_BASE, store.strings.intern(base));
    const medium = Number(/^media:.*#(\d{1,9})$/.exec(base)?.[1] ?? 0);
    if (medium > 0) area.setNum(p, MEDIA_NUMBER, medium);
  }

  private noteChecksumType(tag: XmlTag): void {
    if (spells(tag.bytes, tag.start(Attribute.type), tag.end(Attribute.type), this.checksumType)) return;
    const name = tag.text(Attribute.type) ?? "";
    const type = checksumTypeOf(name);
    if (type === undefined) throw this.scanner.error("MALFORMED", `unknown checksum type ${quote(name)}`);
    this.checksumType = type;
  }

  private setChecksum(p: number, bytes: Uint8Array, start: number, end: number): void {
    if (this.area.setChecksumHex(p, KEYS[Element.checksum], this.checksumType, bytes, start, end)) return;
    const reason = `${quote(decodeUtf8(bytes, start, end))} is not a ${this.checksumType} checksum`;
    throw this.scanner.error("MALFORMED", reason);
  }

  private setVisible(p: number, text: string): void {
    if (text !== "false" && text !== "0") this.area.setVoid(p, KEYS[Element.uservisible]);
  }

  private setDescription(p: number, bytes: Uint8Array, start: number, end: number): void {
    const key = this.translated(KEYS[Element.description]);
    if (bytes[end - 1] !== LF && !mayListAuthors(bytes, start, end)) this.area.setStrBytes(p, key, bytes, start, end);
    else setDescription(this.area, p, decodeUtf8(bytes, start, end), key);
  }

  private addFile(p: number, bytes: Uint8Array, start: number, end: number): void {
    const { area } = this;
    if (bytes[start] !== SLASH) {
      area.addFile(p, KEY_FILELIST, `/${decodeUtf8(bytes, start, end)}`);
      return;
    }
    let base = end;
    while (bytes[base - 1] !== SLASH) base--;
    if (!this.isLastDirectory(bytes, start, base)) this.lastDirectory = area.dirs.internBytes(bytes, start, base);
    area.addFileInDir(p, KEY_FILELIST, this.lastDirectory, bytes, base, end);
  }

  private isLastDirectory(bytes: Uint8Array, start: number, end: number): boolean {
    const { bytes: known, starts } = this.area.dirs;
    let own = starts[this.lastDirectory + 1];
    if (own - starts[this.lastDirectory] !== end - start) return false;
    for (let at = end; at > start; ) if (bytes[--at] !== known[--own]) return false;
    return true;
  }
}
