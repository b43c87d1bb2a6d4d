import type { ByteInput, Parsing } from "../byte-input.js";
import { uint32, uint64 } from "../bytes.js";
import { damaged, tooLarge, truncated } from "../io-error.js";
import { LzmaDecoder, literalBitsOf } from "./lzma-decoder.js";

/** No symbol takes more input than this. */
const MAX_SYMBOL_SIZE = 32;
const PIECE_SIZE = 65536;

/** Unpacks the .lzma format: a 13-byte header and one LZMA stream, with no checksum. */
export function* decodeLzma(input: ByteInput, maxSize: number): Parsing<Uint8Array> {
  const header = yield* input.take(13);
  const sized = uint64(header, 5) < 2 ** 63;
  let left = sized ? uint64(header, 5) : Number.POSITIVE_INFINITY;
  if (sized && left > maxSize) throw tooLarge(maxSize);
  const decoder = new LzmaDecoder("lzma", uint32(header, 1), literalBitsOf(header[0]));
  const { coder } = decoder;
  decoder.setProperties(header[0]);
  decoder.resetState();
  if (!coder.start(yield* input.take(5))) throw damaged("lzma", "bad header");

  function* decodePiece(size: number): Parsing<never, Uint8Array> {
    const plenty = yield* input.fill(2 * MAX_SYMBOL_SIZE);
    coder.input = input.bytes;
    coder.position = 0;
    try {
      return decoder.decode(size, input.bytes.length - (plenty ? MAX_SYMBOL_SIZE : 0));
    } finally {
      // Whatever the decoder made of the zeros past the end, the cause is the missing input.
      yield* input.skip(coder.position);
    }
  }

  while (left > 0 && !decoder.ended) {
    const piece = yield* decodePiece(Math.min(left, PIECE_SIZE));
    left -= piece.length;
    yield piece;
  }
  // An end marker may follow even when the size is declared.
  if (!decoder.ended && (yield* input.fill(1))) left -= (yield* decodePiece(1)).length;
  if (sized && (left !== 0 || decoder.pending > 0)) throw damaged("lzma", "the size is not the declared one");
  if (!coder.finished) throw decoder.ended ? damaged("lzma", "bad end") : truncated("lzma");
  if (yield* input.fill(1)) throw damaged("lzma", "other data follows its end");
}
