import { concat, dataView, EMPTY, uint32 } from "../bytes.js";

const PRIME1 = 0x9e3779b1 | 0;
const PRIME2 = 0x85ebca77 | 0;
const PRIME3 = 0xc2b2ae3d | 0;
const PRIME4 = 0x27d4eb2f;
const PRIME5 = 0x165667b1;

const rotate = (value: number, bits: number) => (value << bits) | (value >>> (32 - bits));
const mix = (lane: number, word: number) => Math.imul(rotate((lane + Math.imul(word, PRIME2)) | 0, 13), PRIME1);

/** XXH32 with seed 0, the checksum of lz4 frames. */
export class XxHash32 {
  readonly #lanes = Int32Array.of(PRIME1 + PRIME2, PRIME2, 0, -PRIME1);
  #tail = EMPTY;
  #size = 0;

  /** Adds bytes. */
  update(added: Uint8Array): this {
    const bytes = this.#tail.length > 0 ? concat([this.#tail, added]) : added;
    const view = dataView(bytes);
    const lanes = this.#lanes;
    const end = bytes.length & ~15;
    for (let i = 0; i < end; i += 16) {
      lanes[0] = mix(lanes[0], view.getInt32(i, true));
      lanes[1] = mix(lanes[1], view.getInt32(i + 4, true));
      lanes[2] = mix(lanes[2], view.getInt32(i + 8, true));
      lanes[3] = mix(lanes[3], view.getInt32(i + 12, true));
    }
    this.#tail = bytes.slice(end);
    this.#size += added.length;
    return this;
  }

  /** The hash of all that was added. */
  digest(): number {
    const [a, b, c, d] = this.#lanes;
    const tail = this.#tail;
    let hash = (this.#size < 16 ? PRIME5 : rotate(a, 1) + rotate(b, 7) + rotate(c, 12) + rotate(d, 18)) + this.#size;
    let i = 0;
    for (; i + 4 <= tail.length; i += 4) {
      hash = Math.imul(rotate(hash + Math.imul(uint32(tail, i), PRIME3), 17), PRIME4);
    }
    for (; i < tail.length; i++) hash = Math.imul(rotate(hash + Math.imul(tail[i], PRIME5), 11), PRIME1);
    hash = Math.imul(hash ^ (hash >>> 15), PRIME2);
    hash = Math.imul(hash ^ (hash >>> 13), PRIME3);
    return (hash ^ (hash >>> 16)) >>> 0;
  }
}
