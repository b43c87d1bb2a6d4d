import { zlib } from "../builtins.js";
import type { ByteInput, Parsing } from "../byte-input.js";
import { allZero, concat, sameBytes, textOf, uint32 } from "../bytes.js";
import { damaged, tooLarge, truncated, unsupported } from "../io-error.js";
import { LzmaDecoder, literalBitsOf } from "./lzma-decoder.js";
import { WasmLzmaDecoder } from "./wasm-lzma-decoder.js";
import { type BlockCheck, createCheck } from "./xz-check.js";

const LZMA2_FILTER = 0x21;
/** Less input is unpacked sooner than WebAssembly starts. */
const MIN_WASM_INPUT = 32 * 1024;

type Decoder = LzmaDecoder | WasmLzmaDecoder;

function createDecoder(dictionarySize: number, { bytes }: ByteInput): Decoder {
  const fast = bytes.length >= MIN_WASM_INPUT ? WasmLzmaDecoder.create(dictionarySize) : undefined;
  return fast ?? new LzmaDecoder("xz", dictionarySize, 4);
}

/** Unpacks xz streams laid end to end, verifying every check, size and index. */
export function* decodeXz(input: ByteInput, maxSize: number): Parsing<Uint8Array> {
  let decoder: Decoder | undefined;
  do {
    const header = yield* input.take(12);
    if (textOf(header, 0, 6) !== "\xfd7zXZ\0") throw damaged("xz", "other data follows its end");
    const flags = verified(header.subarray(6), "stream header");
    // What the index must say: for each block, its size without padding and its unpacked size.
    const sizes: number[] = [];
    while ((yield* peekByte(input)) !== 0) {
      const start = input.offset;
      const block = parseBlockHeader(yield* input.take((input.bytes[0] + 1) * 4));
      if ((block.size ?? 0) > maxSize) throw tooLarge(maxSize);
      const { dictionarySize } = block;
      if (!decoder || decoder.dictionarySize < dictionarySize) decoder = createDecoder(dictionarySize, input);
      const check = createCheck(flags[0] * 256 + flags[1]);
      const dataStart = input.offset;
      const size = yield* decodeLzma2(input, decoder, check);
      const packedSize = input.offset - dataStart;
      if ((block.size ?? size) !== size || (block.packedSize ?? packedSize) !== packedSize) {
        throw damaged("xz", "a block's size is not the declared one");
      }
      const digest = check.digest();
      sizes.push(input.offset - start + digest.length, size);
      if (!allZero(yield* input.take(-packedSize & 3))) throw damaged("xz", "bad padding");
      if (!sameBytes(yield* input.take(digest.length), digest)) throw damaged("xz", "wrong checksum");
    }
    yield* verifyEnd(input, sizes, flags);
    while ((yield* input.fill(4)) && uint32(input.bytes) === 0) input.advance(4);
  } while (yield* input.fill(1));
}

function* peekByte(input: ByteInput): Parsing<never, number> {
  if (!(yield* input.fill(1))) throw truncated("xz");
  return input.bytes[0];
}

/** The bytes before a closing CRC-32, once they match it. */
function verified(bytes: Uint8Array, what: string): Uint8Array {
  const body = bytes.subarray(0, -4);
  if (zlib().crc32(body) !== uint32(bytes, body.length)) throw damaged("xz", `bad ${what}`);
  return body;
}

function parseBlockHeader(bytes: Uint8Array) {
  const header = verified(bytes, "block header");
  let position = 2;
  function readNumber(): number {
    let value = 0;
    for (let scale = 1; position < header.length && scale < 2 ** 63; scale *= 128) {
      value += (header[position] & 127) * scale;
      if (header[position++] < 128) return value;
    }
    throw damaged("xz", "bad block header");
  }
  const packedSize = header[1] & 0x40 ? readNumber() : undefined;
  const size = header[1] & 0x80 ? readNumber() : undefined;
  if (header[1] & 0x3f || readNumber() !== LZMA2_FILTER) throw unsupported("xz data with a filter other than LZMA2");
  const code = readNumber() === 1 ? readNumber() : Number.NaN;
  if (!(code <= 40)) throw damaged("xz", "bad block header");
  return { packedSize, size, dictionarySize: (2 + (code & 1)) * 2 ** ((code >> 1) + 11) };
}

/** The index has only one valid spelling, so it is built from the blocks and compared. */
function* verifyEnd(input: ByteInput, sizes: readonly number[], flags: Uint8Array): Parsing<never> {
  const expected = [0];
  for (let value of [sizes.length / 2].concat(sizes)) {
    for (; value >= 128; value = Math.floor(value / 128)) expected.push(128 + (value % 128));
    expected.push(value);
  }
  while (expected.length % 4 !== 0) expected.push(0);
  const index = verified(yield* input.take(expected.length + 4), "index");
  if (!sameBytes(index, Uint8Array.from(expected))) throw damaged("xz", "bad index");
  const footer = yield* input.take(12);
  const fields = verified(concat([footer.subarray(4, 10), footer.subarray(0, 4)]), "stream footer");
  if (uint32(fields) * 4 !== index.length || !sameBytes(fields.subarray(4), flags) || textOf(footer, 10, 12) !== "YZ") {
    throw damaged("xz", "bad stream footer");
  }
}

// A chunk's first byte says how it is stored and what it resets. Each reset includes those below it.
const STORED_WITH_NEW_DICTIONARY = 1;
const STORED = 2;
const PACKED = 0x80;
const NEW_STATE = 0xa0;
const NEW_PROPERTIES = 0xc0;
const NEW_DICTIONARY = 0xe0;

/** Unpacks the chunks of one block, and returns its size. */
function* decodeLzma2(input: ByteInput, decoder: Decoder, check: BlockCheck): Parsing<Uint8Array, number> {
  const badChunk = () => damaged("xz", "bad chunk");
  let total = 0;
  let hasProperties = false;
  for (let [control] = yield* input.take(1); control !== 0; [control] = yield* input.take(1)) {
    if (control === STORED_WITH_NEW_DICTIONARY || control >= NEW_DICTIONARY) {
      decoder.resetDictionary();
      hasProperties = false;
    } else if (total === 0 || (control > STORED && control < PACKED)) {
      throw badChunk();
    }
    const header = yield* input.take(control < PACKED ? 2 : control < NEW_PROPERTIES ? 4 : 5);
    let left = (control < PACKED ? 0 : (control & 31) << 16) + (header[0] << 8) + header[1] + 1;
    total += left;
    if (control < PACKED) {
      const stored = yield* input.take(left);
      decoder.store(stored);
      check.update(stored);
      yield stored;
      continue;
    }
    if (control >= NEW_PROPERTIES) {
      hasProperties = header[4] < 225 && literalBitsOf(header[4]) <= 4;
      decoder.setProperties(header[4]);
    }
    const packed = yield* input.take((header[2] << 8) + header[3] + 1);
    if (!hasProperties || !decoder.coder.start(packed)) throw badChunk();
    if (control >= NEW_STATE) decoder.resetState();
    while (left > 0) {
      const piece = decoder.decode(left, packed.length);
      if (decoder.ended || decoder.coder.position > packed.length) throw badChunk();
      left -= piece.length;
      check.update(piece);
      yield piece;
    }
    if (decoder.pending > 0 || decoder.coder.position !== packed.length || !decoder.coder.finished) throw badChunk();
  }
  return total;
}
