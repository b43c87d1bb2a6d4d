import { decodeUtf8, encodeUtf8 } from "@solvkit/core/internal";
import { ByteBuffer } from "./byte-buffer.js";
import { MAX_RECORD_SIZE, MAX_XML_DEPTH } from "./limits.js";
import type { Reporter } from "./load.js";
import type { NameTable } from "./name-table.js";
import type { PushParser } from "./push-parser.js";
import type { ReadError, ReadErrorCode } from "./read-error.js";
import { XmlTag } from "./xml-tag.js";
import { checkRoot, Entities } from "./xml-text.js";

/** What a handler wants of an element: nothing more, its child elements and its end, or its text and its end. */
export const SKIP = 0;
export const CHILDREN = 1;
export const TEXT = 2;

/** Receives the elements of a document by their numbers in `elements`. The root has depth 0. */
export interface XmlHandler {
  readonly roots: readonly string[];
  readonly elements: NameTable;
  readonly attributes: NameTable;
  open(element: number, tag: XmlTag, depth: number): number;
  /** The text is empty unless it was asked for. */
  close(element: number, bytes: Uint8Array, start: number, end: number, depth: number): void;
}

const LF = 0x0a;
const SPACE = 0x20;
const BANG = 0x21;
const AMPERSAND = 0x26;
const SLASH = 0x2f;
const LESS = 0x3c;
const GREATER = 0x3e;
const QUESTION = 0x3f;

/** The index of the ASCII text within `bytes`, from `start` on, or -1. */
function indexOfText(bytes: Uint8Array, start: number, text: string): number {
  const last = text.length - 1;
  for (let at = start + last; ; at++) {
    at = bytes.indexOf(text.charCodeAt(last), at);
    if (at < 0) return -1;
    if (decodeUtf8(bytes, at - last, at + 1) === text) return at - last;
  }
}

/**
 * A streaming scanner of cleaned XML text that makes no strings on its usual path.
 * It reads only up to the last `<` that has arrived. No tag or text can hold that byte, so it ends every inner loop.
 */
export class XmlScanner implements PushParser {
  private readonly reporter: Reporter;
  private readonly handler: XmlHandler;
  private readonly buffer = new ByteBuffer();
  private readonly entities: Entities;
  private readonly tag: XmlTag;
  /** The names of the open elements end to end, and for each depth where its name starts and which element it is. */
  private readonly openNames = new ByteBuffer();
  private readonly nameStarts = new Int32Array(MAX_XML_DEPTH + 1);
  private readonly openElements = new Int32Array(MAX_XML_DEPTH + 1);
  private depth = 0;
  /** Elements deeper than this are not reported. */
  private reportedDepth = 0;
  /** The depth inside the element whose text is wanted, or -1. */
  private textDepth = -1;
  /** That text is `collected`, then the input from `textStart` up to `textEnd`. */
  private readonly collected = new ByteBuffer();
  private textStart = 0;
  private textEnd = 0;
  private root: string | undefined;
  private lineBreaks = 0;
  /** An unfinished comment or the like is tried again only when the buffer has this size, to stay linear. */
  private retryAt = 0;
  private atEnd = false;

  constructor(reporter: Reporter, handlerFor: (scanner: XmlScanner) => XmlHandler) {
    const error = (code: ReadErrorCode, reason: string): ReadError => this.error(code, reason);
    this.reporter = reporter;
    this.handler = handlerFor(this);
    this.entities = new Entities(error);
    this.tag = new XmlTag(this.buffer, this.handler.attributes, this.entities, error);
  }

  /** The line that is being read. */
  get line(): number {
    return 1 + this.lineBreaks + this.tag.lineBreaks;
  }

  /** An error at that line. */
  error(code: ReadErrorCode, reason: string): ReadError {
    const isUnfinished = this.atEnd && this.depth > 0 && this.buffer.bytes[1] !== SLASH;
    if (code === "MALFORMED" && isUnfinished) return this.cutOff();
    return this.reporter.error(code, reason, { line: this.line });
  }

  write(chunk: Uint8Array): void {
    const { buffer } = this;
    buffer.append(chunk);
    if (buffer.length >= this.retryAt) this.scanBuffer();
    if (buffer.length + this.collected.length > MAX_RECORD_SIZE) {
      throw this.error("LIMIT_EXCEEDED", `a tag or text is larger than ${MAX_RECORD_SIZE >> 20} MiB`);
    }
  }

  end(): void {
    const { buffer } = this;
    this.scanBuffer();
    this.atEnd = true;
    const endsInTag = buffer.bytes[0] === LESS && buffer.length > 0 && !buffer.view().includes(GREATER);
    if (!endsInTag) {
      buffer.push(LESS);
      this.scanBuffer();
    }
    if (endsInTag || this.depth > 0 || buffer.length > 1) throw this.cutOff();
    if (this.root === undefined) throw this.reporter.error("EMPTY_INPUT", "the document is empty");
  }

  private cutOff(): ReadError {
    const reason = `the file is cut off${this.depth > 0 ? ` before </${this.root}>` : ""}`;
    return this.reporter.error("TRUNCATED", reason, { line: this.line });
  }

  private scanBuffer(): void {
    const { buffer } = this;
    const bytes = buffer.bytes;
    const end = this.scanUpTo(bytes, buffer.view().lastIndexOf(LESS));
    this.collectText(bytes);
    buffer.consume(end);
    this.retryAt = buffer.length * 2;
  }

  private scanUpTo(bytes: Uint8Array, limit: number): number {
    let at = 0;
    for (let last = -1; at < limit && at !== last; at = this.scanItem(bytes, at)) last = at;
    return at;
  }

  /** Reads a run of text or a piece of markup. Returns where the next starts, or `at` if more input is needed. */
  private scanItem(bytes: Uint8Array, at: number): number {
    if (bytes[at] !== LESS) return this.depth === 0 ? this.scanOutside(bytes, at) : this.scanText(bytes, at);
    const second = bytes[at + 1];
    if (second === SLASH) return this.scanEndTag(bytes, at + 2);
    if (second === BANG || second === QUESTION) return this.scanSpecial(bytes.subarray(0, this.buffer.length), at);
    return this.scanStartTag(bytes, at + 1);
  }

  private scanText(bytes: Uint8Array, start: number): number {
    let at = start;
    let lineBreaks = 0;
    let hasEntity = false;
    for (let byte = bytes[at]; byte !== LESS; byte = bytes[++at]) {
      if (byte === LF) lineBreaks++;
      else if (byte === AMPERSAND) hasEntity = true;
    }
    if (this.depth === this.textDepth) this.addText(bytes, start, at, hasEntity);
    this.lineBreaks += lineBreaks;
    return at;
  }

  private addText(bytes: Uint8Array, start: number, end: number, hasEntity: boolean): void {
    this.collectText(bytes);
    if (hasEntity) this.collected.append(encodeUtf8(this.entities.expand(decodeUtf8(bytes, start, end))));
    else {
      this.textStart = start;
      this.textEnd = end;
    }
  }

  private collectText(bytes: Uint8Array): void {
    if (this.textEnd > this.textStart) this.collected.append(bytes, this.textStart, this.textEnd);
    this.textStart = this.textEnd = 0;
  }

  private scanOutside(bytes: Uint8Array, start: number): number {
    const at = this.tag.skipSpace(bytes, start);
    if (bytes[at] === LESS) return at;
    if (this.root !== undefined) throw this.error("MALFORMED", `text follows </${this.root}>`);
    throw this.error("WRONG_FORMAT", `this is not XML; expected <${this.handler.roots[0]}>`);
  }

  private scanStartTag(bytes: Uint8Array, start: number): number {
    const { handler, tag, depth } = this;
    const element = handler.elements.read(bytes, start);
    const nameEnd = handler.elements.end;
    if (nameEnd === start) throw this.error("MALFORMED", 'a "<" starts no tag; write it as "&lt;"');
    if (depth === 0) this.enterRoot(decodeUtf8(bytes, start, nameEnd));
    const end = tag.scan(bytes, start, nameEnd);
    const wanted = depth === this.reportedDepth && depth !== this.textDepth ? handler.open(element, tag, depth) : SKIP;
    if (tag.isEmpty) {
      if (wanted !== SKIP) handler.close(element, bytes, 0, 0, depth);
      return end;
    }
    if (depth === MAX_XML_DEPTH) throw this.error("LIMIT_EXCEEDED", `elements nest more than ${MAX_XML_DEPTH} deep`);
    this.openElements[depth] = element;
    this.nameStarts[depth] = this.openNames.length;
    this.openNames.append(bytes, start, nameEnd);
    this.depth = depth + 1;
    if (wanted !== SKIP) this.reportedDepth = depth + 1;
    if (wanted === TEXT) this.textDepth = depth + 1;
    return end;
  }

  private enterRoot(name: string): void {
    if (this.root !== undefined) throw this.error("MALFORMED", `an element follows </${this.root}>`);
    checkRoot(name.slice(name.indexOf(":") + 1), this.handler.roots, (code, reason) => this.error(code, reason));
    this.root = name;
  }

  private scanEndTag(bytes: Uint8Array, start: number): number {
    const { openNames } = this;
    const depth = this.depth - 1;
    if (depth < 0) throw this.error("MALFORMED", "an end tag closes no element");
    const names = openNames.bytes;
    const nameStart = this.nameStarts[depth];
    let own = nameStart;
    let at = start;
    for (; own < openNames.length && bytes[at] === names[own]; own++) at++;
    if (bytes[at] <= SPACE) at = this.tag.skipSpace(bytes, at);
    if (own < openNames.length || bytes[at] !== GREATER) {
      throw this.error(
        "MALFORMED",
        `expected </${decodeUtf8(names, nameStart, Math.min(openNames.length, nameStart + 60))}>`,
      );
    }
    openNames.length = nameStart;
    this.depth = depth;
    if (depth < this.reportedDepth) this.closeElement(bytes, depth);
    return at + 1;
  }

  private closeElement(bytes: Uint8Array, depth: number): void {
    const { collected } = this;
    this.reportedDepth = depth;
    this.textDepth = -1;
    if (collected.length > 0) {
      this.collectText(bytes);
      this.textEnd = collected.length;
    }
    const text = collected.length > 0 ? collected.bytes : bytes;
    this.handler.close(this.openElements[depth], text, this.textStart, this.textEnd, depth);
    collected.length = this.textStart = this.textEnd = 0;
  }

  /** A comment, a CDATA section, a processing instruction or a document type. These may hold `<`. */
  private scanSpecial(bytes: Uint8Array, start: number): number {
    const opening = /^<(\?|!--|!\[CDATA\[|!DOCTYPE)/i.exec(decodeUtf8(bytes, start, Math.min(start + 9, bytes.length)));
    if (opening === null) throw this.error("MALFORMED", 'a "<!" starts no comment, CDATA section or document type');
    const from = start + opening[0].length;
    const kind = opening[1].toUpperCase();
    const closing = kind === "?" ? "?>" : kind === "!--" ? "-->" : kind === "![CDATA[" ? "]]>" : ">";
    const to = kind === "!DOCTYPE" ? this.scanDoctype(bytes, from) : indexOfText(bytes, from, closing);
    if (to < 0) return start;
    if (closing === "]]>" && this.depth === this.textDepth) this.addText(bytes, from, to, false);
    for (let at = from; at < to; at++) if (bytes[at] === LF) this.lineBreaks++;
    return to + closing.length;
  }

  /** Notes the entities of a document type and returns the index of its `>`, or -1. */
  private scanDoctype(bytes: Uint8Array, start: number): number {
    let quote = 0;
    let inSubset = false;
    for (let at = start; at < bytes.length; at++) {
      const character = String.fromCharCode(bytes[at]);
      if (quote !== 0) quote = bytes[at] === quote ? 0 : quote;
      else if (character === '"' || character === "'") quote = bytes[at];
      else if (character === "[" || character === "]") inSubset = character === "[";
      else if (character === "<" && decodeUtf8(bytes, at, Math.min(at + 4, bytes.length)) === "<!--") {
        at = indexOfText(bytes, at, "-->");
        if (at < 0) break;
      } else if (character === ">" && !inSubset) {
        this.entities.declare(decodeUtf8(bytes, start, at));
        return at;
      }
    }
    return -1;
  }
}
