// OpenPGP's packet framing (RFC 9580, section 4.2), for solvkit's own packages. It uses no Node.js API.

/** The tags of the packets that keys and signatures are made of. */
export const PACKET_TAG = {
  signature: 2,
  secretKey: 5,
  publicKey: 6,
  marker: 10,
  trust: 12,
  userId: 13,
  subkey: 14,
  userAttribute: 17,
} as const;

/** A packet, which with its header lies from `start` up to `end`. */
export interface PacketFrame {
  readonly tag: number;
  readonly start: number;
  readonly bodyStart: number;
  readonly end: number;
  /** Whether the header states no length, so that the packet takes the rest of the data. */
  readonly isOpenEnded: boolean;
}

/** Why data cannot be cut into packets. Only messages may come in parts; keys and signatures never do. */
export type FramingFault = "cut off" | "no packet" | "in parts";

const OLD_FORMAT = 0x80;
const NEW_FORMAT = 0xc0;

/** The tag in a packet's first byte, in the old or the new format; 0 if no packet starts so. */
export function tagOf(first: number): number {
  return first >= NEW_FORMAT ? first & 63 : first >= OLD_FORMAT ? (first >> 2) & 15 : 0;
}

/** A length of one, two or five bytes, as packets of the new format and the subpackets of signatures state it. */
export function readLength(readNumber: (width: number) => number): number {
  const first = readNumber(1);
  if (first === 255) return readNumber(4);
  return first < 192 ? first : (first - 192) * 256 + readNumber(1) + 192;
}

/** Cuts data into packets. `errorFor` makes the error for a fault in the packet that begins at `start`. */
export function framePackets(
  bytes: Uint8Array,
  errorFor: (fault: FramingFault, start: number) => Error,
): PacketFrame[] {
  const frames: PacketFrame[] = [];
  let start = 0;
  let at = 0;
  const take = (count: number): Uint8Array => {
    if (at + count > bytes.length) throw errorFor("cut off", start);
    at += count;
    return bytes.subarray(at - count, at);
  };
  const readNumber = (width: number): number => take(width).reduce((value, byte) => value * 256 + byte, 0);
  for (; start < bytes.length; start = at) {
    const first = readNumber(1);
    const tag = tagOf(first);
    if (tag === 0) throw errorFor("no packet", start);
    const isNew = first >= NEW_FORMAT;
    if (isNew && bytes[at] >= 224 && bytes[at] < 255) throw errorFor("in parts", start);
    const isOpenEnded = !isNew && (first & 3) === 3;
    const length = isNew ? readLength(readNumber) : isOpenEnded ? bytes.length - at : readNumber(1 << (first & 3));
    const bodyStart = at;
    take(length);
    frames.push({ tag, start, bodyStart, end: at, isOpenEnded });
  }
  return frames;
}
