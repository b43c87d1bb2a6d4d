import { decodeUtf8, encodeUtf8 } from "@solvkit/core/internal";
import { ByteBuffer } from "./byte-buffer.js";
import { type ReadInput, Reporter } from "./load.js";
import { feed, type PushParser, wholeInput } from "./push-parser.js";
import { quote, type ReadError } from "./read-error.js";

const LF = 0x0a;
const CR = 0x0d;
/** How much is looked at to tell the encoding. */
const HEAD_SIZE = 512;
const DECLARED_ENCODING = /^\s*<\?xml[^>]*?\sencoding\s*=\s*["']([^"']+)["']/;

/** The length of the UTF-8 sequence at `at`; 0 if it is invalid, and -1 if `end` cuts it. */
function sequenceLength(bytes: Uint8Array, at: number, end: number): number {
  const first = bytes[at];
  if (first < 0xc2 || first > 0xf4) return 0;
  const length = first < 0xe0 ? 2 : first < 0xf0 ? 3 : 4;
  let low = first === 0xe0 ? 0xa0 : first === 0xf0 ? 0x90 : 0x80;
  let high = first === 0xed ? 0x9f : first === 0xf4 ? 0x8f : 0xbf;
  for (let next = at + 1; next < at + length; next++, low = 0x80, high = 0xbf) {
    if (next >= end) return -1;
    if (bytes[next] < low || bytes[next] > high) return 0;
  }
  return length;
}

/** The first pair of words from `from` on that has a CR, a zero or a byte above 127, or else the leftover word. */
function skipPlainWords(words: Int32Array, from: number): number {
  let at = from;
  for (const last = words.length - 2; at <= last; at += 2) {
    const a = words[at];
    const b = words[at + 1];
    // Taking 1 from every byte sets the top bit of one that was zero.
    const zeros = (a - 0x01010101) | (b - 0x01010101);
    const returns = ((a ^ 0x0d0d0d0d) - 0x01010101) | ((b ^ 0x0d0d0d0d) - 0x01010101);
    if (((a | b | zeros | returns) & 0x80808080) !== 0) break;
  }
  return at;
}

/** How many bytes from the start are whole, valid UTF-8 with no CR and no zero. */
function cleanPrefix(bytes: Uint8Array): number {
  const end = bytes.length;
  const skew = -bytes.byteOffset & 3;
  const words = end > skew ? new Int32Array(bytes.buffer, bytes.byteOffset + skew, (end - skew) >> 2) : undefined;
  let at = 0;
  while (at < end) {
    if (words !== undefined && (at & 3) === skew) at = skew + skipPlainWords(words, (at - skew) >> 2) * 4;
    for (const stop = Math.min(at + 8, end); at < stop || (at < end && (at & 3) !== skew); ) {
      const length = bytes[at] < 128 ? 1 : sequenceLength(bytes, at, end);
      if (length <= 0 || bytes[at] === CR || bytes[at] === 0) return at;
      at += length;
    }
  }
  return end;
}

/** The encoding that a byte-order mark or an XML declaration names, if it is not UTF-8. */
function encodingOf(head: Uint8Array): string | undefined {
  const [first, second, third, fourth] = head;
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0 && third > 0 && fourth === 0)) {
    return "utf-16le";
  }
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0 && third === 0 && fourth > 0)) {
    return "utf-16be";
  }
  const declared = DECLARED_ENCODING.exec(String.fromCharCode(...head.subarray(0, HEAD_SIZE)))?.[1];
  // A declaration that could be read as ASCII is not in UTF-16, whatever it says.
  return declared === undefined || /^(utf|ucs|(us-)?ascii)/i.test(declared) ? undefined : declared;
}

class TextCleaner implements PushParser {
  private readonly next: PushParser;
  private readonly reporter: Reporter;
  /** The head until the encoding is known; later, the start of a character or line break that a chunk cut. */
  private readonly held = new ByteBuffer();
  private readonly repaired = new ByteBuffer();
  private started = false;
  private offset = 0;
  private guessedLatin1 = false;
  private decoder: InstanceType<typeof TextDecoder> | undefined;
  private linesEndInCr = false;

  constructor(reporter: Reporter, next: PushParser) {
    this.reporter = reporter;
    this.next = next;
  }

  write(chunk: Uint8Array): void {
    if (this.started) this.convert(chunk);
    else {
      this.held.append(chunk);
      if (this.held.length >= HEAD_SIZE) this.start();
    }
  }

  end(): void {
    if (!this.started) this.start();
    if (this.decoder) this.clean(encodeUtf8(this.decoder.decode()));
    this.repair(this.takeHeld(), true);
    this.next.end();
  }

  private takeHeld(): Uint8Array {
    const held = this.held.view().slice();
    this.held.length = 0;
    return held;
  }

  private start(): void {
    let head = this.takeHeld();
    const encoding = encodingOf(head);
    const window = head.subarray(0, HEAD_SIZE);
    this.started = true;
    this.linesEndInCr = window.subarray(0, HEAD_SIZE - 4).includes(CR) && !window.includes(LF);
    try {
      if (encoding !== undefined) this.decoder = new TextDecoder(encoding);
    } catch {
      throw this.reporter.error("UNSUPPORTED", `unknown encoding ${quote(encoding ?? "")}`, { line: 1 });
    }
    while (head[0] === 0xef && head[1] === 0xbb && head[2] === 0xbf) head = head.subarray(3);
    this.convert(head);
  }

  private convert(chunk: Uint8Array): void {
    this.clean(this.decoder ? encodeUtf8(this.decoder.decode(chunk, { stream: true })) : chunk);
  }

  private clean(chunk: Uint8Array): void {
    let bytes = chunk;
    if (this.held.length > 0) {
      this.held.append(chunk);
      bytes = this.takeHeld();
    }
    const clean = cleanPrefix(bytes);
    this.offset += clean;
    if (clean > 0) this.next.write(bytes.subarray(0, clean));
    if (clean < bytes.length) this.repair(bytes.subarray(clean), false);
  }

  private repair(bytes: Uint8Array, last: boolean): void {
    const out = this.repaired.reserve(bytes.length * 2);
    let to = 0;
    let at = 0;
    while (at < bytes.length) {
      const byte = bytes[at];
      const length = byte < 128 ? 1 : sequenceLength(bytes, at, bytes.length);
      if (!last && (length < 0 || (byte === CR && at + 1 === bytes.length))) break;
      if (byte === 0) throw this.binaryData(this.offset + at);
      if (byte === CR) {
        at++;
        if (at < bytes.length && bytes[at] === LF) continue;
        out[to++] = this.linesEndInCr || at === bytes.length ? LF : CR;
      } else if (length > 0) {
        for (const stop = at + length; at < stop; ) out[to++] = bytes[at++];
      } else {
        if (!this.guessedLatin1) this.warnOfLatin1(this.offset + at);
        out[to++] = 0xc0 | (byte >> 6);
        out[to++] = 0x80 | (byte & 0x3f);
        at++;
      }
    }
    this.offset += at;
    this.held.append(bytes, at);
    if (to > 0) this.next.write(out.subarray(0, to));
  }

  private warnOfLatin1(offset: number): void {
    this.guessedLatin1 = true;
    this.reporter.warn("bytes that are not UTF-8 are read as Latin-1", { offset });
  }

  private binaryData(offset: number): ReadError {
    if (offset < HEAD_SIZE) return this.reporter.error("WRONG_FORMAT", "this is binary data, not text", { offset });
    return this.reporter.error("MALFORMED", "the text is damaged by a zero byte", { offset });
  }
}

/**
 * Hands `next` valid UTF-8 with LF line ends and no byte-order mark, in chunks that never split a character.
 * It reads UTF-16 and the encoding of an XML declaration, and takes bytes that are not UTF-8 as Latin-1.
 */
export function cleanText(reporter: Reporter, next: PushParser): PushParser {
  return new TextCleaner(reporter, next);
}

/** A whole text file as a string, cleaned as by {@link cleanText}. */
export function decodeText(input: ReadInput, reporter: Reporter = new Reporter({})): string {
  let text = "";
  const collect = wholeInput((bytes) => {
    text = decodeUtf8(bytes, 0, bytes.length);
  });
  feed(cleanText(reporter, collect), input);
  return text;
}

/** A string inside binary data: UTF-8 if it is valid, else Latin-1. */
export function decodeUtf8OrLatin1(bytes: Uint8Array): string {
  let at = 0;
  for (let length = 1; at < bytes.length && length > 0; at += Math.max(length, 0)) {
    length = bytes[at] < 128 ? 1 : sequenceLength(bytes, at, bytes.length);
  }
  if (at === bytes.length) return decodeUtf8(bytes, 0, bytes.length);
  let text = "";
  for (const byte of bytes) text += String.fromCharCode(byte);
  return text;
}

/** A parser of cleaned text that calls `onLine` for each line, without its line break and numbered from 1. */
export function lineParser(
  reporter: Reporter,
  onLine: (text: string, line: number) => void,
  onEnd?: (endsInNewline: boolean) => void,
): PushParser {
  let rest = "";
  let line = 0;
  return cleanText(reporter, {
    write(chunk) {
      const lines = decodeUtf8(chunk, 0, chunk.length).split("\n");
      lines[0] = rest + lines[0];
      rest = lines.pop() ?? "";
      for (const text of lines) onLine(text, ++line);
    },
    end() {
      if (rest !== "") onLine(rest, ++line);
      onEnd?.(rest === "");
    },
  });
}
