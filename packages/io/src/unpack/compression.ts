import type { ByteInput, Parsing } from "../byte-input.js";
import { textOf, uint32, uint64 } from "../bytes.js";
import { isSkippableFrame } from "../formats/skippable-frame.js";

/** The ways in which data can be packed. */
export type Compression = "plain" | "gzip" | "xz" | "lzma" | "zstd" | "bzip2" | "lz4" | "zchunk";

/**
 * Unpacks one format. Each piece is valid until the next is asked for. The caller enforces `maxSize`;
 * a decoder uses it only to refuse a declared size early.
 */
export type Decoder = (input: ByteInput, maxSize: number) => Parsing<Uint8Array>;

/** How many bytes {@link detectCompression} looks at. */
export const MAGIC_SIZE = 14;

const MAGICS: readonly (readonly [Compression, string])[] = [
  ["gzip", "\x1f\x8b"],
  ["xz", "\xfd7zXZ\0"],
  ["zstd", "\x28\xb5\x2f\xfd"],
  ["lz4", "\x04\x22\x4d\x18"],
  ["lz4", "\x02\x21\x4c\x18"],
  ["zchunk", "\0ZCK1"],
];

/** Tells the compression from the first 14 bytes of the data, or from all of it when it is shorter. */
export function detectCompression(head: Uint8Array): Compression {
  const start = textOf(head, 0, MAGIC_SIZE);
  for (const [compression, magic] of MAGICS) {
    // Data that ends inside a magic number is a cut-off file, not plain text.
    if (start.startsWith(magic) || (start.length >= 2 && magic.startsWith(start))) return compression;
  }
  if (head.length >= 4 && isSkippableFrame(uint32(head))) return "zstd";
  if (/^BZh[1-9]/.test(start) && (head.length === 4 || head[4] === 0x31 || head[4] === 0x17)) return "bzip2";
  return looksLikeLzma(head) ? "lzma" : "plain";
}

/** The format has no magic number, so its header must hold what encoders really write. */
function looksLikeLzma(head: Uint8Array): boolean {
  const usualStart = head[0] === 0x5d && head[1] === 0 && (head[2] & 0x0f) === 0;
  if (head.length < MAGIC_SIZE) return head.length >= 3 && usualStart;
  if (head[0] >= 225 || uint32(head, 1) < 4096 || head[13] !== 0) return false;
  const unknownSize = uint32(head, 5) === 0xffffffff && uint32(head, 9) === 0xffffffff;
  return unknownSize ? head[1] === 0 : usualStart && uint64(head, 5) < 2 ** 38;
}

/** Loads the code for one format. */
export async function loadDecoder(compression: Exclude<Compression, "plain" | "gzip">): Promise<Decoder> {
  switch (compression) {
    case "xz":
      return (await import("../formats/xz.js")).decodeXz;
    case "lzma":
      return (await import("../formats/lzma.js")).decodeLzma;
    case "lz4":
      return (await import("../formats/lz4.js")).decodeLz4;
    case "bzip2":
      return (await import("../formats/bzip2.js")).decodeBzip2;
    case "zstd":
      return (await import("../formats/zstd.js")).loadZstd();
    case "zchunk":
      return (await import("../formats/zchunk.js")).loadZchunk();
  }
}
