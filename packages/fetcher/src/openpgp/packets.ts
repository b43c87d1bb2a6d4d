import { decodeText } from "../decode-text.js";

/** One OpenPGP packet. */
export interface Packet {
  tag: number;
  body: Buffer;
  /** The packet with its header. */
  raw: Buffer;
}

/** The packet tags that matter here. */
export const TAG = { signature: 2, secretKey: 5, publicKey: 6, marker: 10, trust: 12 } as const;

/**
 * The binary content of a file that is binary already, or of each of its armored blocks.
 * The library reads one block only, and key files often have several. Throws a plain `Error`.
 */
export function dearmor(input: Uint8Array | string): Buffer[] {
  const bytes = Buffer.from(input);
  const hasMark = /^(efbbbf|fffe|feff)/.test(bytes.toString("hex", 0, 3));
  if (typeof input !== "string" && (bytes[0] ?? 0) >= 0x80 && !hasMark) return [bytes];
  const blocks: Buffer[] = [];
  let lines: string[] | undefined;
  // `cat` joins files that lack a final newline, and a key copied from a web page may have no-break spaces.
  const text = decodeText(bytes).replaceAll("----------BEGIN", "-----\n-----BEGIN").replaceAll("\u00a0", " ");
  for (const line of text.split("\n").map((padded) => padded.trim())) {
    if (line.startsWith("-----BEGIN PGP ")) {
      if (lines) break;
      lines = [];
    } else if (lines && line.startsWith("-----END PGP ")) {
      blocks.push(Buffer.from(lines.join(""), "base64"));
      lines = undefined;
    } else if (!line.includes(":") && !/^=.{4}$/.test(line)) lines?.push(line);
  }
  if (lines) throw new Error("an armored block has no END line");
  if (blocks.length === 0) throw new Error("it is neither binary nor armored OpenPGP data");
  return blocks;
}

/** Cuts binary data into packets, so that one which the library cannot read spoils no other. Throws a plain `Error`. */
export function splitPackets(data: Buffer): Packet[] {
  const packets: Packet[] = [];
  for (let start = 0; start < data.length; ) {
    let at = start;
    const read = (count: number) => {
      if (at + count > data.length) throw new Error("it ends in the middle of a packet");
      at += count;
      return data.subarray(at - count, at);
    };
    const number = (count: number) => read(count).readUIntBE(0, count);
    const first = number(1);
    if (first < 0x80) throw new Error(`byte ${start} starts no OpenPGP packet`);
    const isNewFormat = first >= 0xc0;
    let length: number;
    if (isNewFormat) {
      length = number(1);
      if (length === 255) length = number(4);
      else if (length >= 224) throw new Error(`the packet at byte ${start} is neither a key nor a signature`);
      else if (length >= 192) length = (length - 192) * 256 + number(1) + 192;
    } else length = (first & 3) === 3 ? data.length - at : number(1 << (first & 3));
    const body = read(length);
    const tag = isNewFormat ? first & 0x3f : (first >> 2) & 0x0f;
    if (tag !== TAG.marker && tag !== TAG.trust) packets.push({ tag, body, raw: data.subarray(start, at) });
    start = at;
  }
  return packets;
}
