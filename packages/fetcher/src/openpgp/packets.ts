import { type FramingFault, framePackets, PACKET_TAG } from "@solvkit/io/internal/openpgp";
import { decodeText } from "../decode-text.js";

/** One OpenPGP packet. */
export interface Packet {
  tag: number;
  body: Buffer;
  /** The packet with its header. */
  raw: Buffer;
}

/**
 * The binary content of a file that is binary already, or of each of its armored blocks.
 * Throws a plain `Error`.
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

/** A block of public keys as text. rpm insists on the checksum, which is a CRC-24. */
export function armorKeys(bytes: Buffer): string {
  let sum = 0xb704ce;
  for (const byte of bytes) {
    sum ^= byte << 16;
    for (let bit = 0; bit < 8; bit++) sum = (sum << 1) ^ (sum & 0x800000 ? 0x1864cfb : 0);
  }
  const lines = bytes.toString("base64").replace(/.{1,64}/g, "$&\n");
  const checksum = Buffer.from([sum >> 16, sum >> 8, sum]).toString("base64");
  return `-----BEGIN PGP PUBLIC KEY BLOCK-----\n\n${lines}=${checksum}\n-----END PGP PUBLIC KEY BLOCK-----\n`;
}

const REASONS: Readonly<Record<FramingFault, (start: number) => string>> = {
  "cut off": () => "it ends in the middle of a packet",
  "no packet": (start) => `byte ${start} starts no OpenPGP packet`,
  "in parts": (start) => `the packet at byte ${start} is neither a key nor a signature`,
};

/** Cuts binary data into packets, so that one which cannot be read spoils no other. Throws a plain `Error`. */
export function splitPackets(data: Buffer): Packet[] {
  return framePackets(data, (fault, start) => new Error(REASONS[fault](start)))
    .filter(({ tag }) => tag !== PACKET_TAG.marker && tag !== PACKET_TAG.trust)
    .map(({ tag, start, bodyStart, end }) => ({
      tag,
      body: data.subarray(bodyStart, end),
      raw: data.subarray(start, end),
    }));
}
