import { decodeBase64 } from "../common/base64.js";
import type { Load } from "../common/load.js";

const BEGIN = "-----BEGIN PGP PUBLIC KEY BLOCK-----";
const END = "-----END PGP PUBLIC KEY BLOCK-----";
const LINE_BYTES = 48;

/** One armored block: its packets, its text, and the line where it begins. */
export interface ArmoredBlock {
  readonly bytes: Uint8Array;
  readonly text: string;
  readonly line: number;
}

function encodeBase64(bytes: Uint8Array | number[]): string {
  return btoa(String.fromCharCode(...bytes));
}

/** The line that holds OpenPGP's 24-bit checksum. */
function checksumLine(bytes: Uint8Array): string {
  let crc = 0xb704ce;
  for (const byte of bytes) {
    crc ^= byte << 16;
    for (let bit = 0; bit < 8; bit++) crc = crc & 0x800000 ? (crc << 1) ^ 0x1864cfb : crc << 1;
  }
  return `=${encodeBase64([crc >> 16, (crc >> 8) & 255, crc & 255])}`;
}

/** Packets as an armored key block. */
export function armor(bytes: Uint8Array): string {
  const lines = [BEGIN, ""];
  for (let at = 0; at < bytes.length; at += LINE_BYTES) lines.push(encodeBase64(bytes.subarray(at, at + LINE_BYTES)));
  return [...lines, checksumLine(bytes), END, ""].join("\n");
}

function decodeBlock(lines: readonly string[], line: number, load: Load): ArmoredBlock {
  // Headers such as "Version: x" are the only lines with a colon.
  const body = lines.slice(1, -1).filter((text) => text !== "" && !text.includes(":"));
  const stated = /^=[^=]{4}$/.test(body.at(-1) ?? "") ? body.pop() : undefined;
  const bytes = decodeBase64(body.join(""));
  if (bytes === undefined) throw load.error("MALFORMED", "the key block is not base64", { line });
  if (stated === undefined && !load.native) throw load.error("MALFORMED", "the key block has no checksum", { line });
  if (stated !== undefined && stated !== checksumLine(bytes)) {
    throw load.error("CHECKSUM_MISMATCH", "the key block does not match its checksum", { line });
  }
  return { bytes, text: `${lines.join("\n")}\n`, line };
}

/** Every public key block of a text. What stands between them is passed over. */
export function unarmor(text: string, load: Load): ArmoredBlock[] {
  const lines = text.split("\n").map((line) => line.trim());
  const blocks: ArmoredBlock[] = [];
  for (let begin = lines.indexOf(BEGIN); begin >= 0; ) {
    const end = lines.indexOf(END, begin);
    if (end < 0) throw load.error("TRUNCATED", "the key block has no end", { line: begin + 1 });
    blocks.push(decodeBlock(lines.slice(begin, end + 1), begin + 1, load));
    begin = lines.indexOf(BEGIN, end);
  }
  if (blocks.length > 0) return blocks;
  if (text.trim() === "") throw load.error("EMPTY_INPUT", "the file is empty");
  const secret = text.includes("PGP PRIVATE KEY BLOCK");
  throw load.error("WRONG_FORMAT", secret ? "this is a secret key, not a public one" : "this is not an OpenPGP key");
}
