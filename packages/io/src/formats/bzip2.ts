import bzip2 from "unbzip2-stream/lib/bzip2.js";
import type { ByteInput, Parsing } from "../byte-input.js";
import { damaged, IoError, truncated } from "../io-error.js";

/** The library cannot wait for input, so a whole block must be there: 900,000 symbols of up to 20 bits, and tables. */
const MAX_PACKED_BLOCK = 2_400_000;

/** Unpacks bzip2 streams laid end to end. */
export function* decodeBzip2(input: ByteInput): Parsing<Uint8Array> {
  let bitPosition = 0;
  let output = new Uint8Array(65536);
  let size = 0;
  let scratch = new Int32Array(0);

  function readBits(count: number | null): number {
    const { bytes } = input;
    const end = count === null ? (bitPosition + 7) & ~7 : bitPosition + count;
    if (end > bytes.length * 8) throw input.ended ? truncated("bzip2") : damaged("bzip2", "a block is too large");
    let value = 0;
    for (; bitPosition < end; bitPosition++) {
      value = (value << 1) | ((bytes[bitPosition >> 3] >> (~bitPosition & 7)) & 1);
    }
    return value;
  }

  function write(byte: number): void {
    if (size === output.length) {
      const larger = new Uint8Array(size * 2);
      larger.set(output);
      output = larger;
    }
    output[size++] = byte;
  }

  function* step<T>(problem: string, read: () => T): Parsing<never, T> {
    yield* input.fill(MAX_PACKED_BLOCK);
    try {
      const result = read();
      input.advance(bitPosition >> 3);
      bitPosition &= 7;
      return result;
    } catch (error) {
      throw error instanceof IoError ? error : damaged("bzip2", problem);
    }
  }

  do {
    const blockSize = 100_000 * (yield* step("other data follows its end", () => bzip2.header(readBits)));
    if (scratch.length < blockSize) scratch = new Int32Array(blockSize);
    for (let checksum: number | null = 0; checksum !== null; ) {
      const soFar: number = checksum;
      size = 0;
      checksum = yield* step("bad block", () => bzip2.decompress(readBits, write, scratch, blockSize, soFar));
      yield output.subarray(0, size);
    }
  } while (yield* input.fill(1));
}
