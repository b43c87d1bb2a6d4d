import { decodeUtf8 } from "@solvkit/core/internal";
import { ByteBuffer } from "../common/byte-buffer.js";
import { MAX_RECORD_SIZE } from "../common/limits.js";
import type { Load } from "../common/load.js";
import { UNKNOWN_NAME } from "../common/name-table.js";
import type { PushParser } from "../common/push-parser.js";
import { quote, type ReadError } from "../common/read-error.js";
import { fieldTable, PACKAGE } from "./fields.js";
import type { PackageBuilder } from "./package-builder.js";

const TAB = 0x09;
const LF = 0x0a;
const SPACE = 0x20;
const HASH = 0x23;
const COLON = 0x3a;
/** Reading a word at the last line break must stay inside the buffer. */
const PADDING = 8;

/** The next line break, which must exist. It tests four bytes at a time. */
function findLineEnd(words: DataView, start: number): number {
  for (let at = start; ; at += 4) {
    const word = words.getInt32(at, true) ^ 0x0a0a0a0a;
    const found = (word - 0x01010101) & ~word & 0x80808080;
    if (found !== 0) return at + ((31 - Math.clz32(found & -found)) >> 3);
  }
}

/** Splits cleaned text into stanzas and fields, without making strings, and hands them to a builder. */
export class StanzaScanner implements PushParser {
  private readonly load: Load;
  private readonly builder: PackageBuilder;
  private readonly names = fieldTable();
  /** The stanza that the last chunk cut, then the new chunk. */
  private readonly buffer = new ByteBuffer();
  private line = 1;

  constructor(load: Load, builder: PackageBuilder) {
    this.load = load;
    this.builder = builder;
  }

  write(chunk: Uint8Array): void {
    const { buffer } = this;
    const known = Math.max(buffer.length, 1);
    buffer.append(chunk);
    const bytes = buffer.reserve(PADDING);
    let last = buffer.length - 1;
    while (last >= known && (bytes[last] !== LF || bytes[last - 1] !== LF)) last--;
    if (last >= known) {
      this.scan(last + 1);
      buffer.consume(last + 1);
    } else if (buffer.length > MAX_RECORD_SIZE) {
      const reason = `a stanza is larger than ${MAX_RECORD_SIZE >> 20} MiB`;
      throw this.load.error("LIMIT_EXCEEDED", reason, { line: this.line });
    }
  }

  end(): void {
    const { buffer, builder } = this;
    if (buffer.length > 0) {
      const rest = buffer.view();
      builder.lastLine = rest.reduce((line, byte) => line + (byte === LF ? 1 : 0), this.line);
      builder.endsMidLine = rest.at(-1) !== LF;
      if (builder.endsMidLine) buffer.push(LF);
      else builder.lastLine--;
      buffer.push(LF);
      buffer.reserve(PADDING);
      this.scan(buffer.length);
    }
    builder.finish();
  }

  /** Reads whole stanzas; an empty line comes just before `end`. */
  private scan(end: number): void {
    const { bytes } = this.buffer;
    const words = new DataView(bytes.buffer);
    for (let at = 0; at < end; ) at = this.scanLine(bytes, words, at);
  }

  /** Reads a field with its continuation lines, or another kind of line, and returns where the next starts. */
  private scanLine(bytes: Uint8Array, words: DataView, start: number): number {
    const { names, builder } = this;
    const line = this.line++;
    if (bytes[start] === LF) {
      builder.endStanza(bytes, line);
      return start + 1;
    }
    const field = names.read(bytes, start);
    let from = names.end;
    while (bytes[from] === SPACE || bytes[from] === TAB) from++;
    if (bytes[from] !== COLON || names.end === start) return this.skipOddLine(bytes, words, start, line);
    let end = findLineEnd(words, from);
    while (bytes[end + 1] === SPACE || bytes[end + 1] === TAB) {
      end = findLineEnd(words, end + 1);
      this.line++;
    }
    if (field === PACKAGE && builder.hasName) this.splitStanza(bytes, start, line);
    if (!builder.inStanza) builder.beginStanza(line);
    if (field === UNKNOWN_NAME) return end + 1;
    let to = end;
    while (bytes[to - 1] <= SPACE) to--;
    do from++;
    while (bytes[from] === SPACE || bytes[from] === TAB);
    builder.field(field, bytes, from, Math.max(from, to), line);
    return end + 1;
  }

  /** A line of blanks may stand for the empty one between two packages. */
  private splitStanza(bytes: Uint8Array, start: number, line: number): void {
    let at = start - 2;
    while (bytes[at] === SPACE || bytes[at] === TAB) at--;
    if (bytes[at] !== LF) {
      throw this.load.error("MALFORMED", 'a second "Package" field; an empty line must come before it', { line });
    }
    this.builder.endStanza(bytes, line - 1);
  }

  private skipOddLine(bytes: Uint8Array, words: DataView, start: number, line: number): number {
    // Files that were joined keep their byte-order marks.
    if (decodeUtf8(bytes, start, start + 3) === "\ufeff") {
      this.line--;
      return start + 3;
    }
    const end = findLineEnd(words, start);
    if (bytes[start] === HASH) return end + 1;
    const text = decodeUtf8(bytes, start, Math.min(end, start + 200));
    if (text.trim() === "") return end + 1;
    throw this.notAField(text, line);
  }

  private notAField(text: string, line: number): ReadError {
    const { load, builder } = this;
    if (builder.firstLine !== 0) return builder.damage(`expected "Field: value" but found ${quote(text)}`, line);
    const found = /^\s*<(!doctype html|html|head|body)/i.test(text) ? "is an HTML page" : `starts with ${quote(text)}`;
    return load.error("WRONG_FORMAT", `expected Debian package stanzas but this ${found}`, { line });
  }
}
