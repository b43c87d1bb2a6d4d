import { framePackets, readLength } from "@solvkit/io/internal/openpgp";
import type { ReadError, ReadErrorCode } from "../common/read-error.js";

/** Makes the error for a fault at `offset` of the packets. */
export type KeyErrorMaker = (code: ReadErrorCode, reason: string, offset: number) => ReadError;

/** Reads big-endian fields in turn, and throws what `short` makes when they run out. */
export class Fields {
  at = 0;
  readonly bytes: Uint8Array;
  private readonly short: () => ReadError;

  constructor(bytes: Uint8Array, short: () => ReadError) {
    this.bytes = bytes;
    this.short = short;
  }

  get done(): boolean {
    return this.at === this.bytes.length;
  }

  take(length: number): Uint8Array {
    if (length < 0 || this.at + length > this.bytes.length) throw this.short();
    this.at += length;
    return this.bytes.subarray(this.at - length, this.at);
  }

  /** The next `length` bytes, as fields of their own. */
  nested(length: number): Fields {
    return new Fields(this.take(length), this.short);
  }

  rest(): Uint8Array {
    return this.take(this.bytes.length - this.at);
  }

  number(width: number): number {
    return this.take(width).reduce((value, byte) => value * 256 + byte, 0);
  }

  /** A length of one, two or five bytes. */
  length(): number {
    return readLength((width) => this.number(width));
  }

  /** The bytes of a number that is preceded by its length in bits. */
  bigNumber(): Uint8Array {
    return this.take(Math.ceil(this.number(2) / 8));
  }
}

/** An OpenPGP packet, which with its header lies from `start` up to `end`. */
export interface Packet {
  readonly tag: number;
  readonly body: Fields;
  readonly start: number;
  readonly end: number;
}

/** Splits a keyring into its packets. */
export function parsePackets(bytes: Uint8Array, fail: KeyErrorMaker): Packet[] {
  const noPacket = (start: number): ReadError => fail("MALFORMED", "no packet of a key starts here", start);
  const frames = framePackets(bytes, (fault, start) =>
    fault === "cut off" ? fail("TRUNCATED", "the key is cut off", bytes.length) : noPacket(start),
  );
  return frames.map(({ tag, start, bodyStart, end, isOpenEnded }) => {
    // Lengths that are left open are for messages, not keys.
    if (isOpenEnded) throw noPacket(start);
    const short = (): ReadError => fail("MALFORMED", "a packet of the key is too short", start);
    return { tag, body: new Fields(bytes.subarray(bodyStart, end), short), start, end };
  });
}
