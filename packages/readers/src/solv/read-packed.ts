import { ByteBuffer } from "../common/byte-buffer.js";
import { PAGE_SIZE } from "./format.js";
import { expandPage } from "./page-codec.js";
import type { SolvKey } from "./read-keys.js";
import type { SolvInput } from "./solv-input.js";

const CHUNK_SIZE = 65536;
const LAST_CHUNK = 0x80;
const COMPRESSED_CHUNK = 0x40;

function tooLarge(input: SolvInput, maxSize: number): Error {
  return input.error(`the data unpacks to more than ${maxSize} bytes`, "LIMIT_EXCEEDED");
}

/** Returns where the output ends, or -1. */
function unpack(stored: Uint8Array, compressed: boolean, out: Uint8Array, start: number, limit: number): number {
  if (compressed) return expandPage(stored, out, start, limit);
  if (start + stored.length > limit) return -1;
  out.set(stored, start);
  return start + stored.length;
}

/** Reads the pages that hold `size` bytes of vertical data. Only those that the `wanted` keys lie in are unpacked. */
export function readVerticalData(
  input: SolvInput,
  size: number,
  maxSize: number,
  wanted: readonly SolvKey[],
): SolvInput {
  const origin = input.at;
  if (size > 0 && input.u32() !== PAGE_SIZE) throw input.error(`the page size is not ${PAGE_SIZE}`);
  const pages: { stored: Uint8Array; compressed: boolean; offset: number }[] = [];
  while (pages.length * PAGE_SIZE < size) {
    const offset = input.at;
    const head = input.u32();
    if (head >>> 1 > PAGE_SIZE) throw input.error("a page is longer than the page size");
    pages.push({ stored: input.take(head >>> 1), compressed: (head & 1) === 1, offset });
  }
  if (size > maxSize) throw tooLarge(input, maxSize);
  const data = new Uint8Array(pages.length * PAGE_SIZE);
  const isWanted = new Uint8Array(pages.length);
  for (const key of wanted)
    isWanted.fill(1, Math.floor(key.start / PAGE_SIZE), Math.ceil((key.start + key.size) / PAGE_SIZE));
  for (const [index, { stored, compressed, offset }] of pages.entries()) {
    if (isWanted[index] === 0) continue;
    const limit = (index + 1) * PAGE_SIZE;
    if (unpack(stored, compressed, data, limit - PAGE_SIZE, limit) >= Math.min(limit, size)) continue;
    input.at = offset;
    throw input.error(`page ${index} is damaged`);
  }
  return input.unpacked(data, origin);
}

/** Reads the block in which version 9 may keep its id lists. */
export function readIdBlock(input: SolvInput, maxSize: number): SolvInput {
  const origin = input.at;
  const data = new ByteBuffer();
  for (let isLast = input.varint() === 0; !isLast; ) {
    const flags = input.u8();
    const stored = input.take(input.u16() || CHUNK_SIZE);
    const out = data.reserve(CHUNK_SIZE);
    data.length = unpack(stored, (flags & COMPRESSED_CHUNK) !== 0, out, data.length, data.length + CHUNK_SIZE);
    if (data.length < 0) throw input.error("a chunk of id lists is damaged");
    if (data.length > maxSize) throw tooLarge(input, maxSize);
    isLast = (flags & LAST_CHUNK) !== 0;
  }
  return input.unpacked(data.view(), origin);
}
