import type { ByteInput, Parsing } from "../byte-input.js";
import { concat, dataView, uint32, uint64 } from "../bytes.js";
import { damaged, tooLarge, unsupported } from "../io-error.js";
import { isSkippableFrame } from "./skippable-frame.js";
import { XxHash32 } from "./xxhash32.js";

const FRAME_MAGIC = 0x184d2204;
const LEGACY_MAGIC = 0x184c2102;
const HAS_DICTIONARY = 1;
const HAS_CONTENT_CHECK = 4;
const HAS_CONTENT_SIZE = 8;
const HAS_BLOCK_CHECKS = 16;
/** How far back a match can reach. */
const HISTORY = 65536;
/** Copies move 8 bytes at a time, and so may touch a few past their end. */
const SLACK = 8;

/** Unpacks lz4 frames, with linked or independent blocks. */
export function* decodeLz4(input: ByteInput, maxSize: number): Parsing<Uint8Array> {
  const window = new Lz4Window();
  do {
    const magic = uint32(yield* input.take(4));
    if (magic === FRAME_MAGIC) yield* decodeFrame(input, window, maxSize);
    else if (isSkippableFrame(magic)) yield* input.skip(uint32(yield* input.take(4)));
    else if (magic === LEGACY_MAGIC) throw unsupported("the legacy lz4 format");
    else throw damaged("lz4", "other data follows its end");
  } while (yield* input.fill(1));
}

function* decodeFrame(input: ByteInput, window: Lz4Window, maxSize: number): Parsing<Uint8Array> {
  const descriptor = yield* input.take(2);
  const [flags, sizeCode] = descriptor;
  const optional = yield* input.take((flags & HAS_CONTENT_SIZE ? 8 : 0) + (flags & HAS_DICTIONARY ? 4 : 0));
  const [check] = yield* input.take(1);
  const expected = (new XxHash32().update(concat([descriptor, optional])).digest() >>> 8) & 0xff;
  if (check !== expected || flags >> 6 !== 1 || (sizeCode & 0xcf) !== 0x40) throw damaged("lz4", "bad frame header");
  if (flags & HAS_DICTIONARY) throw unsupported("lz4 data with a dictionary");
  const declaredSize = flags & HAS_CONTENT_SIZE ? uint64(optional) : undefined;
  if (declaredSize !== undefined && declaredSize > maxSize) throw tooLarge(maxSize);

  const blockSize = 1 << (8 + 2 * (sizeCode >> 4));
  const hash = flags & HAS_CONTENT_CHECK ? new XxHash32() : undefined;
  let size = 0;
  window.reset(blockSize);
  for (let header = uint32(yield* input.take(4)); header !== 0; header = uint32(yield* input.take(4))) {
    const packedSize = header & 0x7fffffff;
    if (packedSize > blockSize) throw damaged("lz4", "a block is too large");
    const block = yield* input.take(packedSize);
    if (flags & HAS_BLOCK_CHECKS) yield* verify(input, new XxHash32().update(block));
    const data = window.add(block, header === packedSize ? "packed" : "stored");
    hash?.update(data);
    size += data.length;
    yield data;
  }
  if (hash) yield* verify(input, hash);
  if (declaredSize !== undefined && declaredSize !== size) throw damaged("lz4", "the size is not the declared one");
}

function* verify(input: ByteInput, hash: XxHash32): Parsing<never> {
  if (uint32(yield* input.take(4)) !== hash.digest()) throw damaged("lz4", "wrong checksum");
}

/** One buffer holds the recent output, room for new output, and at its end the packed block. */
class Lz4Window {
  #bytes = new Uint8Array(0);
  #view = dataView(this.#bytes);
  #blockSize = 0;
  #end = 0;

  reset(blockSize: number): void {
    const size = 8 * HISTORY + 2 * (blockSize + SLACK);
    if (this.#bytes.length < size) {
      this.#bytes = new Uint8Array(size);
      this.#view = dataView(this.#bytes);
    }
    this.#blockSize = blockSize;
    this.#end = 0;
  }

  add(block: Uint8Array, kind: "packed" | "stored"): Uint8Array {
    const bytes = this.#bytes;
    if (this.#end > 8 * HISTORY) {
      bytes.copyWithin(0, this.#end - HISTORY, this.#end);
      this.#end = HISTORY;
    }
    const start = this.#end;
    if (kind === "stored") {
      bytes.set(block, start);
      this.#end += block.length;
    } else {
      const from = bytes.length - SLACK - block.length;
      bytes.set(block, from);
      this.#end = decodeBlock(bytes, this.#view, from, from + block.length, start, start + this.#blockSize);
      if (this.#end < 0) throw damaged("lz4", "bad block");
    }
    return bytes.subarray(start, this.#end);
  }
}

/** Unpacks `bytes[from..fromEnd]` to `bytes[to..toEnd]`. Returns where the output ends, or -1 for bad data. */
function decodeBlock(bytes: Uint8Array, view: DataView, from: number, fromEnd: number, to: number, toEnd: number) {
  while (from < fromEnd) {
    const token = bytes[from++];
    let length = token >> 4;
    if (length === 15) {
      do length += bytes[from];
      while (bytes[from++] === 255 && from < fromEnd);
    }
    if (from + length > fromEnd || to + length > toEnd) return -1;
    copyWords(view, from, to, length);
    from += length;
    to += length;
    if (from === fromEnd) return to;

    const distance = view.getUint16(from, true);
    from += 2;
    length = (token & 15) + 4;
    if (length === 19) {
      do length += bytes[from];
      while (bytes[from++] === 255 && from < fromEnd);
    }
    if (distance === 0 || distance > to || to + length > toEnd) return -1;
    if (distance >= 4) copyWords(view, to - distance, to, length);
    else for (let i = to; i < to + length; i++) bytes[i] = bytes[i - distance];
    to += length;
  }
  return -1;
}

function copyWords(view: DataView, from: number, to: number, length: number): void {
  for (let i = 0; i < length; i += 8) {
    view.setInt32(to + i, view.getInt32(from + i, true), true);
    view.setInt32(to + i + 4, view.getInt32(from + i + 4, true), true);
  }
}
