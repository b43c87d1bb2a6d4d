import type { ReadError, ReadErrorCode } from "../common/read-error.js";

export const SIGNATURE_PACKET = 2;
export const SECRET_KEY_PACKET = 5;
export const KEY_PACKET = 6;
export const USER_ID_PACKET = 13;
export const SUBKEY_PACKET = 14;
export const USER_ATTRIBUTE_PACKET = 17;

/** Makes the error for a fault at `offset` of the packets. */
export type Failure = (code: ReadErrorCode, reason: string, offset: number) => ReadError;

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
    const first = this.number(1);
    if (first === 255) return this.number(4);
    return first < 192 ? first : (first - 192) * 256 + this.number(1) + 192;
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

/** The tag in a packet's first byte, in the old or the new format; 0 if no packet starts so. */
export function tagOf(first: number): number {
  return first >= 0xc0 ? first & 63 : first >= 0x80 ? (first >> 2) & 15 : 0;
}

/** Splits a keyring into its packets. */
export function parsePackets(bytes: Uint8Array, fail: Failure): Packet[] {
  const packets: Packet[] = [];
  const input = new Fields(bytes, () => fail("TRUNCATED", "the key is cut off", bytes.length));
  while (!input.done) {
    const start = input.at;
    const first = input.number(1);
    const tag = tagOf(first);
    const isOld = first < 0xc0;
    // Lengths that are left open are for messages, not keys.
    const isOpen = isOld ? (first & 3) === 3 : bytes[input.at] >= 224 && bytes[input.at] < 255;
    if (tag === 0 || isOpen) throw fail("MALFORMED", "no packet of a key starts here", start);
    const content = input.take(isOld ? input.number(1 << (first & 3)) : input.length());
    const body = new Fields(content, () => fail("MALFORMED", "a packet of the key is too short", start));
    packets.push({ tag, body, start, end: input.at });
  }
  return packets;
}
