import type { Repo } from "@solvkit/core";
import {
  DEP_LISTS,
  decodeUtf8,
  knownId,
  lookupValues,
  META_HANDLE,
  PRE_REQUIRES,
  PREREQ_MARKER,
  REQUIRES,
  solvableOwner,
} from "@solvkit/core/internal";
import type { Load, ReadInput, ReadOptions, ReadResult } from "../common/load.js";
import { type Chunks, type PushParser, readWith, streamWith } from "../common/push-parser.js";
import { quote } from "../common/read-error.js";
import { applySuseRewrites } from "../common/suse-rewrites.js";
import { cleanText } from "../common/text.js";
import { CHILDREN, SKIP, TEXT, type XmlHandler, XmlScanner } from "../common/xml-scanner.js";
import { type XmlTag, xmlNames } from "../common/xml-tag.js";
import { EntryReader } from "./entries.js";
import { PackageAttributes } from "./package-attributes.js";
import { Attribute, Element } from "./vocabulary.js";

/** Options for primary, filelists, other and susedata. */
export interface RpmMdOptions extends ReadOptions {
  /** The language of texts that name none, as `de` for `susedata.de.xml`. */
  readonly language?: string;
}

/** The root elements of the documents that share this grammar. */
const ROOTS = [
  ...["metadata", "filelists", "filelists-ext", "otherdata", "susedata"],
  ...["patterns", "products", "pattern", "product", "patch"],
];

const CHECKSUM = knownId("solvable:checksum");
const FILTERED_FILE_LIST = knownId("repository:filteredfilelist");
const ORDER_WITH_REQUIRES = knownId("solvable:orderwithrequires");
/** By element: 1 if no plan depends on it. The checksum stays, because file lists name their package by it. */
const IS_DETAIL = new Uint8Array(Element.changelog + 1);
for (const name of ["summary", "description", "url", "packager", "license", "group", "buildhost", "sourcerpm"] as const)
  IS_DETAIL[Element[name]] = 1;
const LF = 0x0a;
const SPACE = 0x20;
const ONE = 0x31;

/** Follows the structure of a document, and stores what identifies a package and what it depends on. */
class PackageHandler implements XmlHandler {
  readonly roots = ROOTS;
  readonly elements = xmlNames(Element);
  readonly attributes = xmlNames(Attribute);
  private readonly load: Load;
  private readonly scanner: XmlScanner;
  private readonly entries: EntryReader;
  private readonly details: PackageAttributes;
  /** The solvable being read, or 0. */
  private p = 0;
  private isExtension = false;
  private namePrefix = "";
  private skipsDetails = false;
  /** The open element that holds a list, or 0. */
  private list = 0;
  private freshens: number[] = [];
  private byChecksum: Map<string, number> | undefined;

  constructor(load: Load, scanner: XmlScanner, language: string | undefined) {
    this.load = load;
    this.scanner = scanner;
    this.entries = new EntryReader(load, scanner);
    this.details = new PackageAttributes(load, scanner, language);
  }

  open(element: number, tag: XmlTag, depth: number): number {
    if (this.list === 0) return this.p === 0 ? this.openOutside(element, tag, depth) : this.openField(element, tag);
    if (this.list >= Element.provides && this.list <= Element.orderwithrequires) {
      if (element === Element.entry) this.addEntry(tag);
    } else if (this.list !== Element.diskusage) {
      if (element === Element.item) this.details.readTag(this.p, this.list, tag);
    } else if (element === Element.dirs) return CHILDREN;
    else if (element === Element.dir) this.details.readTag(this.p, element, tag);
    return SKIP;
  }

  close(element: number, bytes: Uint8Array, start: number, end: number): void {
    if (element >= Element.summary) this.closeText(element, bytes, start, end);
    else if (element === this.list) {
      if (element === Element.diskusage) this.details.endDiskUsage(this.p);
      this.list = 0;
    } else if (element <= Element.patch && this.p !== 0) this.endPackage();
  }

  private openOutside(element: number, tag: XmlTag, depth: number): number {
    if (element >= Element.package && element <= Element.patch) {
      this.isExtension = tag.has(Attribute.pkgid);
      this.namePrefix = element === Element.package ? "" : `${tag.name}:`;
      this.skipsDetails = element === Element.package && this.load.options.details === false;
      this.p = this.isExtension ? this.findPackage(tag) : this.load.beginSolvable();
      return this.p === 0 ? SKIP : CHILDREN;
    }
    if (depth > 0) return SKIP;
    if (tag.name === "metadata") this.load.area.setVoid(META_HANDLE, FILTERED_FILE_LIST);
    return CHILDREN;
  }

  private openField(element: number, tag: XmlTag): number {
    const { p } = this;
    if (this.skipsDetails && IS_DETAIL[element] !== 0) return SKIP;
    if (element >= Element.summary) {
      this.details.beginText(p, element, tag);
      return TEXT;
    }
    if (element === Element.version) {
      if (!this.isExtension) this.load.store.solvables.evr[p] = this.entries.evr(tag);
      return SKIP;
    }
    if (element > Element.version) this.details.readTag(p, element, tag);
    const isDependencies = element >= Element.provides && element <= Element.orderwithrequires;
    if (
      isDependencies ||
      element === Element.diskusage ||
      element === Element.includes ||
      element === Element.extends
    ) {
      this.list = element;
    }
    return this.list !== 0 || element === Element.format ? CHILDREN : SKIP;
  }

  private closeText(element: number, bytes: Uint8Array, start: number, end: number): void {
    let from = start;
    let to = end;
    const isWord = element >= Element.name && element <= Element.sourcerpm;
    const isProse = element === Element.description || element === Element.eula || element === Element.changelog;
    // A formatter may have put a value on a line of its own. Otherwise blanks count, except around a word.
    if (isWord || (bytes[start] === LF && !isProse)) {
      while (from < to && bytes[from] <= SPACE) from++;
      while (from < to && bytes[to - 1] <= SPACE) to--;
    }
    if (element < Element.name || element > Element.vendor) this.details.readText(this.p, element, bytes, from, to);
    else if ((from < to || element === Element.vendor) && !this.isExtension) this.setColumn(element, bytes, from, to);
  }

  private setColumn(element: number, bytes: Uint8Array, start: number, end: number): void {
    const { solvables, strings } = this.load.store;
    const isName = element === Element.name;
    const column = isName ? solvables.name : element === Element.arch ? solvables.arch : solvables.vendor;
    column[this.p] =
      isName && this.namePrefix !== ""
        ? strings.intern(this.namePrefix + decodeUtf8(bytes, start, end))
        : strings.internBytes(bytes, start, end);
  }

  private addEntry(tag: XmlTag): void {
    const dep = this.entries.dependency(tag);
    if (dep === 0) return;
    const list = this.list - Element.provides;
    if (list < DEP_LISTS) {
      const isEarly = list === REQUIRES && tag.has(Attribute.pre) && tag.bytes[tag.start(Attribute.pre)] === ONE;
      this.load.writer.addDep(isEarly ? PRE_REQUIRES : list, dep);
    } else if (this.list === Element.freshens) this.freshens.push(dep);
    else this.load.area.addId(this.p, ORDER_WITH_REQUIRES, dep);
  }

  private endPackage(): void {
    const { p } = this;
    const { writer, store } = this.load;
    applySuseRewrites(writer, this.freshens);
    if (this.isExtension) this.extendDependencies();
    else if (store.solvables.name[p] !== 0) writer.endSolvable(p);
    else throw this.scanner.error("MALFORMED", "a package has no <name>");
    if (this.freshens.length > 0) this.freshens = [];
    this.p = 0;
  }

  private extendDependencies(): void {
    const { writer, store } = this.load;
    writer.pending.forEach((pending, kind) => {
      if (pending.length === 0) return;
      const list = kind === PRE_REQUIRES ? REQUIRES : kind;
      const deps = store.solvables.depList(this.p, list);
      const marker = deps.indexOf(PREREQ_MARKER);
      const place = kind === REQUIRES && marker >= 0 ? marker : deps.length;
      const added = kind === PRE_REQUIRES ? [PREREQ_MARKER, ...pending.view()] : pending.view();
      writer.setDepList(this.p, list, [...new Set([...deps.slice(0, place), ...added, ...deps.slice(place)])]);
      pending.length = 0;
    });
  }

  /** The first solvable whose checksum is the tag's `pkgid`, or 0. */
  private findPackage(tag: XmlTag): number {
    const { store, writer } = this.load;
    if (this.byChecksum === undefined) {
      this.byChecksum = new Map();
      for (const p of store.solvableIds(writer.repo).reverse()) {
        const [checksum] = lookupValues(store, solvableOwner(store, p), CHECKSUM, false);
        if (checksum?.type === "checksum") this.byChecksum.set(checksum.value.hex, p);
      }
    }
    const pkgid = tag.text(Attribute.pkgid) ?? "";
    const p = this.byChecksum.get(pkgid.toLowerCase());
    if (p !== undefined) return p;
    const reason = `${quote(tag.text(Attribute.name) ?? pkgid)} is skipped: no package has its checksum`;
    this.load.warn(reason, { line: this.scanner.line });
    return 0;
  }
}

/** A parser of primary, filelists, other or susedata. */
export function rpmMdParser(load: Load, language?: string): PushParser {
  return cleanText(load, new XmlScanner(load, (scanner) => new PackageHandler(load, scanner, language)));
}

/** Reads `primary.xml`, or `filelists.xml`, `other.xml` or `susedata.xml`, which extend the packages of a primary. */
export function readRpmMd(repo: Repo, input: ReadInput, options: RpmMdOptions = {}): ReadResult {
  return readWith(repo, input, options, (load) => rpmMdParser(load, options.language));
}

/** As {@link readRpmMd}, from chunks. */
export function streamRpmMd(repo: Repo, chunks: Chunks, options: RpmMdOptions = {}): Promise<ReadResult> {
  return streamWith(repo, chunks, options, (load) => rpmMdParser(load, options.language));
}
