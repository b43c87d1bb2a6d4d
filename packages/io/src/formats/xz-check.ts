import { crypto, zlib } from "../builtins.js";
import { dataView, EMPTY } from "../bytes.js";
import { unsupported } from "../io-error.js";

/** The checksum that follows an xz block. */
export interface BlockCheck {
  update(bytes: Uint8Array): unknown;
  digest(): Uint8Array;
}

/** A fresh check of the kind that a stream's flags name. */
export function createCheck(kind: number): BlockCheck {
  if (kind === 0) return { update: () => {}, digest: () => EMPTY };
  if (kind === 1) return new Crc32();
  if (kind === 4) return new Crc64();
  if (kind === 10) return crypto().createHash("sha256");
  throw unsupported(`xz check type ${kind}`);
}

function littleEndian(...words: number[]): Uint8Array {
  return Uint8Array.from({ length: words.length * 4 }, (_, i) => words[i >> 2] >>> (8 * (i & 3)));
}

class Crc32 implements BlockCheck {
  #value = 0;

  update(bytes: Uint8Array): void {
    if (bytes.length > 0) this.#value = zlib().crc32(bytes, this.#value);
  }

  digest(): Uint8Array {
    return littleEndian(this.#value);
  }
}

/** Entry `256 * n + byte` is the CRC of `byte` followed by `n` zero bytes, split into two halves. */
const LOW = new Int32Array(1024);
const HIGH = new Int32Array(1024);
for (let entry = 0; entry < 1024; entry++) {
  let low = entry < 256 ? entry : LOW[entry - 256];
  let high = entry < 256 ? 0 : HIGH[entry - 256];
  for (let bit = 0; bit < 8; bit++) {
    const ones = -(low & 1);
    low = ((low >>> 1) | (high << 31)) ^ (0xd7870f42 & ones);
    high = (high >>> 1) ^ (0xc96c5795 & ones);
  }
  LOW[entry] = low;
  HIGH[entry] = high;
}

/** CRC-64/XZ, four bytes a step. */
class Crc64 implements BlockCheck {
  #low = -1;
  #high = -1;

  update(bytes: Uint8Array): void {
    const view = dataView(bytes);
    let low = this.#low | 0;
    let high = this.#high | 0;
    let i = 0;
    for (const end = bytes.length & ~3; i < end; i += 4) {
      const word = low ^ view.getInt32(i, true);
      const a = 768 + (word & 255);
      const b = 512 + ((word >>> 8) & 255);
      const c = 256 + ((word >>> 16) & 255);
      const d = word >>> 24;
      low = high ^ LOW[a] ^ LOW[b] ^ LOW[c] ^ LOW[d];
      high = HIGH[a] ^ HIGH[b] ^ HIGH[c] ^ HIGH[d];
    }
    for (; i < bytes.length; i++) {
      const entry = (low ^ bytes[i]) & 255;
      low = ((low >>> 8) | (high << 24)) ^ LOW[entry];
      high = (high >>> 8) ^ HIGH[entry];
    }
    this.#low = low;
    this.#high = high;
  }

  digest(): Uint8Array {
    return littleEndian(~this.#low, ~this.#high);
  }
}
