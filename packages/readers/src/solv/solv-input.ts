import type { Reporter } from "../common/load.js";
import type { ReadError, ReadErrorCode } from "../common/read-error.js";

/** Reads the primitive encodings of a .solv file from `bytes[at]` up to `bytes[end]`. */
export class SolvInput {
  readonly bytes: Uint8Array;
  at = 0;
  end: number;
  /** Whether the last element said that another follows. */
  more = false;
  /** Whether the last string that was passed over is all ASCII. */
  ascii = true;
  private readonly reporter: Reporter;
  /** Set for data that was unpacked from the file: where that section starts, since its own offsets are no help. */
  private readonly origin: number | undefined;

  constructor(reporter: Reporter, bytes: Uint8Array, origin?: number) {
    this.reporter = reporter;
    // A Buffer's views are slower to make.
    this.bytes = new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length);
    this.end = bytes.length;
    this.origin = origin;
  }

  /** An input over data that was unpacked from the section at `origin`. */
  unpacked(bytes: Uint8Array, origin: number): SolvInput {
    return new SolvInput(this.reporter, bytes, origin);
  }

  /** An input over the next `size` bytes, which this one passes over. */
  section(size: number): SolvInput {
    const section = new SolvInput(this.reporter, this.bytes, this.origin);
    section.at = this.skip(size);
    section.end = this.at;
    return section;
  }

  error(reason: string, code: ReadErrorCode = "MALFORMED"): ReadError {
    return this.reporter.error(code, reason, { offset: this.origin ?? Math.min(this.at, this.end) });
  }

  /** Passes over `size` bytes and returns where they start. */
  skip(size: number): number {
    this.need(size);
    this.at += size;
    return this.at - size;
  }

  take(size: number): Uint8Array {
    return this.bytes.subarray(this.skip(size), this.at);
  }

  /** Refuses a count that the remaining bytes cannot hold, before any memory is set aside for it. */
  need(size: number): void {
    if (size > this.end - this.at) throw this.overrun();
  }

  u8(): number {
    if (this.at >= this.end) throw this.overrun();
    return this.bytes[this.at++];
  }

  u16(): number {
    return this.u8() * 256 + this.u8();
  }

  u32(): number {
    return this.u16() * 65536 + this.u16();
  }

  varint(): number {
    let byte = this.u8();
    let value = byte & 127;
    while (byte > 127) {
      byte = this.u8();
      value = value * 128 + (byte & 127);
    }
    return value;
  }

  /** A number of a list; sets {@link more}. */
  element(): number {
    let value = 0;
    let byte = this.u8();
    for (; byte > 127; byte = this.u8()) value = value * 128 + (byte & 127);
    this.more = byte > 63;
    return value * 64 + (byte & 63);
  }

  /** Passes over a string and its zero byte, and returns where the string ends; sets {@link ascii}. */
  skipString(): number {
    const { bytes, end } = this;
    let at = this.at;
    let bits = 0;
    for (; at < end && bytes[at] !== 0; at++) bits |= bytes[at];
    if (at >= end) throw this.overrun();
    this.ascii = bits < 128;
    this.at = at + 1;
    return at;
  }

  private overrun(): ReadError {
    const isEndOfFile = this.origin === undefined && this.end === this.bytes.length;
    return isEndOfFile
      ? this.reporter.error("TRUNCATED", "the .solv file ends early", { offset: this.end })
      : this.error("a value runs past the end of its section");
  }
}
