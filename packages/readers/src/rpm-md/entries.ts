import { REL_EQ, REL_GT, REL_LT, type Store, skipDigits } from "@solvkit/core/internal";
import { ByteBuffer } from "../common/byte-buffer.js";
import type { Load } from "../common/load.js";
import { quote } from "../common/read-error.js";
import { readRichDep } from "../common/rich-dependency.js";
import type { XmlScanner } from "../common/xml-scanner.js";
import type { XmlTag } from "../common/xml-tag.js";
import { Attribute } from "./vocabulary.js";

const OPEN = 0x28;
const HYPHEN = 0x2d;
const ZERO = 0x30;
const COLON = 0x3a;

/** The comparisons by the two bytes of their lower-case names. */
const COMPARISONS = new Map(
  Object.entries({
    eq: REL_EQ,
    lt: REL_LT,
    gt: REL_GT,
    le: REL_LT | REL_EQ,
    ge: REL_GT | REL_EQ,
    ne: REL_LT | REL_GT,
  }).map(([name, op]) => [(name.charCodeAt(0) << 8) | name.charCodeAt(1), op]),
);

/** Makes ids of the versions and dependencies that rpm-md spells as attributes. */
export class EntryReader {
  private readonly load: Load;
  private readonly store: Store;
  private readonly scanner: XmlScanner;
  private readonly joined = new ByteBuffer();

  constructor(load: Load, scanner: XmlScanner) {
    this.load = load;
    this.store = load.store;
    this.scanner = scanner;
  }

  /** The evr of `epoch`, `ver` and `rel`, as `joinEvr()` spells it. */
  evr(tag: XmlTag): number {
    const { joined } = this;
    const { bytes } = tag;
    const epoch = tag.start(Attribute.epoch);
    const epochEnd = tag.end(Attribute.epoch);
    const version = tag.start(Attribute.ver);
    const versionEnd = tag.end(Attribute.ver);
    const release = tag.start(Attribute.rel);
    const releaseEnd = tag.end(Attribute.rel);
    const afterDigits = skipDigits(bytes, version, versionEnd);
    joined.length = 0;
    if (epochEnd - epoch > 1 || (epochEnd > epoch && bytes[epoch] !== ZERO)) joined.append(bytes, epoch, epochEnd);
    else if (afterDigits > version && bytes[afterDigits] === COLON && afterDigits < versionEnd) joined.push(ZERO);
    if (joined.length > 0) joined.push(COLON);
    joined.append(bytes, version, versionEnd);
    if (releaseEnd > release || (tag.has(Attribute.rel) && !this.load.native)) {
      joined.push(HYPHEN);
      joined.append(bytes, release, releaseEnd);
    }
    return this.store.strings.internBytes(joined.bytes, 0, joined.length);
  }

  /** The dependency of an `rpm:entry`; 0 if it is to be dropped. */
  dependency(tag: XmlTag): number {
    const { bytes } = tag;
    const start = tag.start(Attribute.name);
    const flags = tag.start(Attribute.flags);
    const flagsLength = tag.end(Attribute.flags) - flags;
    if (start === tag.end(Attribute.name)) return this.drop("a dependency without a name is ignored");
    if (bytes[start] === OPEN && flagsLength === 0) return this.rich(tag.text(Attribute.name) ?? "");
    const name = tag.has(Attribute.kind) ? this.nameOfKind(tag) : tag.intern(Attribute.name, this.store.strings);
    if (flagsLength === 0) return name;
    const op = flagsLength === 2 ? COMPARISONS.get((bytes[flags] << 8) | bytes[flags + 1] | 0x2020) : undefined;
    if (op !== undefined) return this.store.rels.intern(name, op, this.evr(tag));
    throw this.scanner.error("MALFORMED", `unknown comparison ${quote(tag.text(Attribute.flags) ?? "")}`);
  }

  private nameOfKind(tag: XmlTag): number {
    const kind = tag.text(Attribute.kind);
    return this.store.strings.intern(`${kind === "package" || !kind ? "" : `${kind}:`}${tag.text(Attribute.name)}`);
  }

  private rich(text: string): number {
    const dep = readRichDep(this.load, text, () => ({ line: this.scanner.line }));
    return dep || this.drop(`the malformed dependency ${quote(text)} is ignored`);
  }

  private drop(reason: string): number {
    this.load.warn(reason, { line: this.scanner.line });
    return 0;
  }
}
