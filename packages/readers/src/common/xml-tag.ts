import type { StringTable } from "@solvkit/core/internal";
import { decodeUtf8, encodeUtf8, growInts, HASH_PRIME, HASH_SEED, hashBytes } from "@solvkit/core/internal";
import type { ByteBuffer } from "./byte-buffer.js";
import { NameTable } from "./name-table.js";
import { type Entities, type ErrorMaker, localName } from "./xml-text.js";

const LF = 0x0a;
const SPACE = 0x20;
const QUOTE = 0x22;
const APOSTROPHE = 0x27;
const SLASH = 0x2f;
const LESS = 0x3c;
const EQUALS = 0x3d;
const GREATER = 0x3e;

/** The bytes at which the scan of a value must look closer. */
const SPECIAL = new Uint8Array(256);
for (const character of "\"'<&\n\t") SPECIAL[character.charCodeAt(0)] = 1;

/** An attribute's record: the start and end of its name, the start and end of its value, and the value's hash. */
const RECORD = 5;
const MAX_ATTRIBUTES = 10_000;

/** A table of XML names, which are told apart without their prefixes. */
export function xmlNames(names: Readonly<Record<string, number>>): NameTable {
  return new NameTable(names, { ends: " \t\n\r/>=<\"'&", dropPrefix: true });
}

/** The start tag that a scanner has just read. Attributes go by their numbers in its table, which are below 32. */
export class XmlTag {
  nameStart = 0;
  nameEnd = 0;
  isEmpty = false;
  /** The line breaks inside the tags so far. */
  lineBreaks = 0;
  private readonly buffer: ByteBuffer;
  private readonly names: NameTable;
  private readonly entities: Entities;
  private readonly error: ErrorMaker;
  private records: Int32Array = new Int32Array(RECORD * 16);
  private used = 0;
  /** The set of known attributes that the tag has, and where their records are. */
  private present = 0;
  private readonly recordOf = new Int32Array(32);
  /** Values with entities are written out behind the input; this many bytes are there. */
  private spilled = 0;

  constructor(buffer: ByteBuffer, names: NameTable, entities: Entities, error: ErrorMaker) {
    this.buffer = buffer;
    this.names = names;
    this.entities = entities;
    this.error = error;
  }

  /** What the offsets refer to. */
  get bytes(): Uint8Array {
    return this.buffer.bytes;
  }

  /** The element's name without its prefix. */
  get name(): string {
    return localName(decodeUtf8(this.bytes, this.nameStart, this.nameEnd));
  }

  has(attribute: number): boolean {
    return (this.present & (1 << attribute)) !== 0;
  }

  /** Where the value starts; a missing attribute is empty. */
  start(attribute: number): number {
    return this.has(attribute) ? this.records[this.recordOf[attribute] + 2] : 0;
  }

  end(attribute: number): number {
    return this.has(attribute) ? this.records[this.recordOf[attribute] + 3] : 0;
  }

  text(attribute: number): string | undefined {
    return this.has(attribute) ? decodeUtf8(this.bytes, this.start(attribute), this.end(attribute)) : undefined;
  }

  /** The string id of a value that is present. */
  intern(attribute: number, strings: StringTable): number {
    const { records } = this;
    const record = this.recordOf[attribute];
    return strings.internHashed(this.bytes, records[record + 2], records[record + 3], records[record + 4]);
  }

  /** All attributes but namespace declarations, by their names without prefixes. */
  toMap(): Map<string, string> {
    const { records, bytes } = this;
    const attributes = new Map<string, string>();
    for (let at = 0; at < this.used; at += RECORD) {
      const name = decodeUtf8(bytes, records[at], records[at + 1]);
      if (!name.startsWith("xmlns"))
        attributes.set(localName(name), decodeUtf8(bytes, records[at + 2], records[at + 3]));
    }
    return attributes;
  }

  /** Reads from the end of the element's name through the `>`. A `<` must follow somewhere. */
  scan(bytes: Uint8Array, nameStart: number, nameEnd: number): number {
    this.nameStart = nameStart;
    this.nameEnd = nameEnd;
    this.used = this.present = this.spilled = 0;
    for (let at = nameEnd; ; ) {
      at = this.skipSpace(bytes, at);
      const byte = bytes[at];
      if (byte === GREATER || (byte === SLASH && bytes[at + 1] === GREATER)) {
        this.isEmpty = byte === SLASH;
        return byte === SLASH ? at + 2 : at + 1;
      }
      at = this.scanAttribute(bytes, at);
    }
  }

  /** Passes over white space inside a tag. */
  skipSpace(bytes: Uint8Array, start: number): number {
    let at = start;
    for (; bytes[at] <= SPACE; at++) if (bytes[at] === LF) this.lineBreaks++;
    return at;
  }

  private scanAttribute(bytes: Uint8Array, start: number): number {
    const attribute = this.names.read(bytes, start);
    const nameEnd = this.names.end;
    let at = nameEnd + 1;
    if (bytes[nameEnd] !== EQUALS || bytes[at] !== QUOTE || nameEnd === start)
      at = this.findQuote(bytes, start, nameEnd);
    const quote = bytes[at++];
    const valueStart = at;
    const special = SPECIAL;
    let hash = HASH_SEED;
    for (let byte = bytes[at]; special[byte] === 0; byte = bytes[++at]) hash = Math.imul(hash ^ byte, HASH_PRIME);
    const record = this.used;
    if (record === this.records.length) this.grow();
    const { records } = this;
    records[record] = start;
    records[record + 1] = nameEnd;
    records[record + 2] = valueStart;
    records[record + 3] = at;
    records[record + 4] = hash;
    this.used = record + RECORD;
    if (attribute !== 0 && this.has(attribute)) this.checkRepeat(bytes, record, this.recordOf[attribute]);
    else this.recordOf[attribute] = record;
    this.present |= 1 << attribute;
    return bytes[at] === quote ? at + 1 : this.decodeValue(bytes, record, quote);
  }

  private findQuote(bytes: Uint8Array, start: number, nameEnd: number): number {
    const equals = this.skipSpace(bytes, nameEnd);
    const at = bytes[equals] === EQUALS ? this.skipSpace(bytes, equals + 1) : equals;
    if (nameEnd > start && at > equals && (bytes[at] === QUOTE || bytes[at] === APOSTROPHE)) return at;
    throw this.damaged();
  }

  private decodeValue(bytes: Uint8Array, record: number, quote: number): number {
    const { buffer, records } = this;
    let end = records[record + 3];
    for (; bytes[end] !== quote; end++) {
      if (bytes[end] === LESS) throw this.damaged();
      if (bytes[end] === LF) this.lineBreaks++;
    }
    const raw = decodeUtf8(bytes, records[record + 2], end);
    const value = encodeUtf8(this.entities.expand(raw.replace(/[\t\n]/g, " ")));
    const start = buffer.length + this.spilled;
    this.spilled += value.length;
    buffer.reserve(this.spilled).set(value, start);
    records[record + 2] = start;
    records[record + 3] = start + value.length;
    records[record + 4] = hashBytes(value, 0, value.length);
    return end + 1;
  }

  /** Names that differ only in their prefixes are not repeats; the first counts. */
  private checkRepeat(bytes: Uint8Array, ...twoRecords: number[]): void {
    const [one, other] = twoRecords.map((record) => decodeUtf8(bytes, this.records[record], this.records[record + 1]));
    if (one === other) throw this.error("MALFORMED", `the attribute "${one}" is repeated`);
  }

  private grow(): void {
    if (this.used >= MAX_ATTRIBUTES * RECORD) {
      throw this.error("LIMIT_EXCEEDED", `a tag has more than ${MAX_ATTRIBUTES} attributes`);
    }
    this.records = growInts(this.records, this.used + RECORD);
  }

  private damaged(): Error {
    return this.error("MALFORMED", `the tag <${this.name.slice(0, 60)}> is damaged`);
  }
}
