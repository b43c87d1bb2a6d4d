import { viewOf } from "../common/binary.js";
import { MAX_RPM_HEADER_ENTRIES, MAX_RPM_HEADER_SIZE } from "../common/limits.js";
import type { Reporter } from "../common/load.js";
import type { ReadError } from "../common/read-error.js";
import { decodeUtf8OrLatin1 } from "../common/text.js";

/** The entry count and the data size, with which a blob starts. */
export const COUNTS_SIZE = 8;
const ENTRY_SIZE = 16;
const NUMBER_WIDTHS: Readonly<Record<number, number | undefined>> = { 2: 1, 3: 2, 4: 4, 5: 8 };
const TYPE_STRING = 6;
const TYPE_BYTES = 7;
const STRING_TYPES = [TYPE_STRING, 8, 9];

/** The length of the blob that starts with these counts, which lie at `offset` of the file. */
export function blobLength(counts: Uint8Array, reporter: Reporter, offset: number): number {
  if (counts.length < COUNTS_SIZE) throw reporter.error("TRUNCATED", "the rpm header is cut off", { offset });
  const view = viewOf(counts);
  const entries = view.getUint32(0);
  const size = view.getUint32(4);
  if (entries > MAX_RPM_HEADER_ENTRIES || size > MAX_RPM_HEADER_SIZE) {
    const limit = `the limit is ${MAX_RPM_HEADER_ENTRIES} entries and ${MAX_RPM_HEADER_SIZE >> 20} MiB`;
    throw reporter.error("LIMIT_EXCEEDED", `an rpm header claims ${entries} entries and ${size} bytes; ${limit}`, {
      offset,
    });
  }
  return COUNTS_SIZE + entries * ENTRY_SIZE + size;
}

/** The strings of one tag, undecoded: string `i` is `bytes[starts[i]]` up to the zero before `bytes[starts[i + 1]]`. */
export class StringList {
  readonly bytes: Uint8Array;
  readonly length: number;
  /** Whether all of them are ASCII, so that their bytes can be stored as they are. */
  readonly ascii: boolean;
  private readonly starts: readonly number[];

  constructor(bytes: Uint8Array, starts: readonly number[], ascii: boolean) {
    this.bytes = bytes;
    this.starts = starts;
    this.length = starts.length - 1;
    this.ascii = ascii;
  }

  start(index: number): number {
    return this.starts[index];
  }

  end(index: number): number {
    return this.starts[index + 1] - 1;
  }

  text(index: number): string {
    return decodeUtf8OrLatin1(this.bytes.subarray(this.start(index), this.end(index)));
  }

  texts(): string[] {
    return Array.from({ length: this.length }, (_, index) => this.text(index));
  }
}

const NO_STRINGS = new StringList(new Uint8Array(0), [0], true);

/** A header blob: an index of (tag, type, offset, count) entries, then their data. Values are checked when read. */
export class RpmHeader {
  /** Where the blob lies in its file. */
  readonly offset: number;
  private readonly reporter: Reporter;
  private readonly bytes: Uint8Array;
  private readonly view: DataView;
  private readonly dataStart: number;
  private readonly entries = new Map<number, number>();

  constructor(blob: Uint8Array, reporter: Reporter, offset: number) {
    const length = blobLength(blob, reporter, offset);
    if (blob.length < length) throw reporter.error("TRUNCATED", "the rpm header is cut off", { offset });
    this.offset = offset;
    this.reporter = reporter;
    this.bytes = new Uint8Array(blob.buffer, blob.byteOffset, length);
    this.view = viewOf(this.bytes);
    this.dataStart = COUNTS_SIZE + this.view.getUint32(0) * ENTRY_SIZE;
    for (let at = COUNTS_SIZE; at < this.dataStart; at += ENTRY_SIZE) this.entries.set(this.view.getUint32(at), at);
  }

  has(tag: number): boolean {
    return this.entries.has(tag);
  }

  /** The first string of a tag; of a translated one, the untranslated text. */
  text(tag: number): string | undefined {
    const list = this.strings(tag, 1);
    return list.length > 0 ? list.text(0) : undefined;
  }

  strings(tag: number, most = Number.POSITIVE_INFINITY): StringList {
    const entry = this.entry(tag);
    if (entry === undefined) return NO_STRINGS;
    if (!STRING_TYPES.includes(entry.type)) throw this.damaged(`tag ${tag} does not hold text`);
    const { bytes } = this;
    const count = entry.type === TYPE_STRING ? 1 : Math.min(entry.count, most);
    const starts = [entry.start];
    let seen = 0;
    for (let at = entry.start; starts.length <= count; at++) {
      if (at >= bytes.length) throw this.damaged(`tag ${tag} reaches past its end`);
      seen |= bytes[at];
      if (bytes[at] === 0) starts.push(at + 1);
    }
    return new StringList(bytes, starts, seen < 128);
  }

  number(tag: number): number | undefined {
    return this.numbers(tag)[0];
  }

  numbers(tag: number): number[] {
    const entry = this.entry(tag);
    if (entry === undefined) return [];
    const width = NUMBER_WIDTHS[entry.type];
    if (width === undefined) throw this.damaged(`tag ${tag} does not hold numbers`);
    const end = this.endOf(tag, entry.start, entry.count * width);
    const { view } = this;
    const values: number[] = [];
    for (let at = entry.start; at < end; at += width) {
      if (width === 4) values.push(view.getUint32(at));
      else if (width === 8) values.push(Math.min(Number(view.getBigUint64(at)), Number.MAX_SAFE_INTEGER));
      else values.push(width === 2 ? view.getUint16(at) : view.getUint8(at));
    }
    return values;
  }

  binary(tag: number): Uint8Array | undefined {
    const entry = this.entry(tag);
    if (entry === undefined) return undefined;
    if (entry.type !== TYPE_BYTES) throw this.damaged(`tag ${tag} does not hold bytes`);
    return this.bytes.subarray(entry.start, this.endOf(tag, entry.start, entry.count));
  }

  /** An error to throw. */
  damaged(detail: string): ReadError {
    return this.reporter.error("MALFORMED", `the rpm header is damaged: ${detail}`, { offset: this.offset });
  }

  private entry(tag: number): { type: number; start: number; count: number } | undefined {
    const at = this.entries.get(tag);
    if (at === undefined) return undefined;
    const { view } = this;
    const start = this.dataStart + view.getUint32(at + 8);
    return { type: view.getUint32(at + 4), start, count: view.getUint32(at + 12) };
  }

  private endOf(tag: number, start: number, size: number): number {
    if (start + size > this.bytes.length) throw this.damaged(`tag ${tag} reaches past its end`);
    return start + size;
  }
}
