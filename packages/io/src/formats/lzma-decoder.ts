import { dataView } from "../bytes.js";
import { damaged, unsupported } from "../io-error.js";
import { RangeDecoder } from "./range-decoder.js";

// Where each group of contexts starts. There are 12 states and up to 16 position states.
const IS_MATCH = 0;
const IS_LONG_REPEAT = IS_MATCH + 12 * 16;
const IS_REPEAT = IS_LONG_REPEAT + 12 * 16;
const IS_OLDER_REPEAT = IS_REPEAT + 12;
const DISTANCE_SLOT = IS_OLDER_REPEAT + 3 * 12;
const DISTANCE_BITS = DISTANCE_SLOT + 4 * 64;
const DISTANCE_ALIGN = DISTANCE_BITS + 128;
const MATCH_LENGTH = DISTANCE_ALIGN + 16;
const REPEAT_LENGTH = MATCH_LENGTH + 514;
const LITERAL = REPEAT_LENGTH + 514;
/** States below this follow a literal; the others follow a match. */
const AFTER_MATCH = 7;
/** The most that xz itself writes. */
const MAX_DICTIONARY = 1536 * 2 ** 20;

/** The sum of the literal context and position bits in a properties byte. */
export function literalBitsOf(properties: number): number {
  return (properties % 9) + (Math.floor(properties / 9) % 5);
}

/** Unpacks LZMA symbols into a circular window. The .lzma and .xz containers drive it. */
export class LzmaDecoder {
  /** The source of bits. */
  readonly coder: RangeDecoder;
  /** Whether the end marker was read. */
  ended = false;
  /** How many bytes of a match did not fit into the last piece. */
  pending = 0;
  /** The size to which the window grows as output arrives. */
  readonly dictionarySize: number;
  private readonly format: string;
  private window: Uint8Array;
  private view: DataView;
  private position = 0;
  private wrapped = false;
  private contextBits = 0;
  private literalPositionMask = 0;
  private positionMask = 0;
  private contexts = 0;
  private state = 0;
  /** The last four distances, less one, the newest first. */
  private readonly distances = new Int32Array(4);

  /** `literalBits` is the largest sum of literal context and position bits that the container allows. */
  constructor(format: string, dictionarySize: number, literalBits: number) {
    this.format = format;
    // A multiple of 16 keeps the low bits of the position equal to those of the total size.
    const size = Math.ceil(Math.max(dictionarySize, 4096) / 16) * 16;
    if (size > MAX_DICTIONARY) throw unsupported(`${format} data with a dictionary of more than 1536 MiB`);
    this.dictionarySize = size;
    this.window = new Uint8Array(Math.min(size, 65536));
    this.view = dataView(this.window);
    this.coder = new RangeDecoder(LITERAL + (0x300 << literalBits));
  }

  /** Takes the byte that packs literal context bits, literal position bits and position bits. */
  setProperties(properties: number): void {
    this.contextBits = properties % 9;
    const literalPositionBits = Math.floor(properties / 9) % 5;
    this.literalPositionMask = (1 << literalPositionBits) - 1;
    this.positionMask = (1 << Math.floor(properties / 45)) - 1;
    this.contexts = LITERAL + (0x300 << (this.contextBits + literalPositionBits));
  }

  /** Forgets the probabilities and recent distances. */
  resetState(): void {
    this.coder.forget(this.contexts);
    this.distances.fill(0);
    this.state = 0;
  }

  /** Forgets earlier output. */
  resetDictionary(): void {
    this.position = 0;
    this.wrapped = false;
  }

  /** Adds bytes that were not packed. */
  store(bytes: Uint8Array): void {
    for (let offset = 0; offset < bytes.length; ) {
      this.makeRoom();
      const part = bytes.subarray(offset, offset + this.window.length - this.position);
      this.window.set(part, this.position);
      this.position += part.length;
      offset += part.length;
    }
  }

  /** Unpacks up to `size` bytes, starting no symbol past `inputLimit`. The result is a view of the window. */
  decode(size: number, inputLimit: number): Uint8Array {
    this.makeRoom();
    const start = this.position;
    const end = Math.min(start + size, this.window.length) | 0;
    if (this.pending > 0) this.copyMatch(this.pending, end);
    this.decodeSymbols(end, inputLimit);
    return this.window.subarray(start, this.position);
  }

  private makeRoom(): void {
    if (this.position < this.window.length) return;
    if (this.window.length === this.dictionarySize) {
      this.position = 0;
      this.wrapped = true;
      return;
    }
    const larger = new Uint8Array(Math.min(this.window.length * 16, this.dictionarySize));
    larger.set(this.window);
    this.window = larger;
    this.view = dataView(larger);
  }

  private decodeSymbols(end: number, inputLimit: number): void {
    const coder = this.coder;
    while (this.position < end && coder.position <= inputLimit) {
      const positionState = this.position & this.positionMask;
      if (coder.bit(IS_MATCH + (this.state << 4) + positionState) === 0) {
        this.decodeLiteral();
      } else {
        const length = this.decodeMatch(positionState);
        if (this.ended) return;
        this.copyMatch(length, end);
      }
    }
  }

  private decodeLiteral(): void {
    const { coder, window, position, state } = this;
    const previous = position > 0 ? window[position - 1] : this.wrapped ? window[window.length - 1] : 0;
    const context = ((position & this.literalPositionMask) << this.contextBits) + (previous >> (8 - this.contextBits));
    const base = LITERAL + 0x300 * context;
    let node = 1;
    if (state >= AFTER_MATCH) {
      // The byte that would have continued the match guides the bits, as long as they agree with it.
      const from = position - this.distances[0] - 1;
      const guide = window[from < 0 ? from + window.length : from];
      for (let shift = 7; shift >= 0; shift--) {
        const expected = (guide >> shift) & 1;
        const bit = coder.bit(base + ((1 + expected) << 8) + node);
        node = (node << 1) | bit;
        if (bit !== expected) break;
      }
    }
    window[position] = coder.tree(base, 256, node);
    this.position = position + 1;
    this.state = state < 4 ? 0 : state < 10 ? state - 3 : state - 6;
  }

  /** Puts the match's distance first in `distances`, and returns its length. */
  private decodeMatch(positionState: number): number {
    const { coder, distances, state } = this;
    if (coder.bit(IS_REPEAT + state) === 0) {
      const length = this.decodeLength(MATCH_LENGTH, positionState);
      distances[3] = distances[2];
      distances[2] = distances[1];
      distances[1] = distances[0];
      distances[0] = this.decodeDistance(length);
      this.ended = distances[0] === -1;
      this.state = state < AFTER_MATCH ? 7 : 10;
      return length;
    }
    let age = 0;
    while (age < 3 && coder.bit(IS_OLDER_REPEAT + 12 * age + state) === 1) age++;
    if (age === 0 && coder.bit(IS_LONG_REPEAT + (state << 4) + positionState) === 0) {
      this.state = state < AFTER_MATCH ? 9 : 11;
      return 1;
    }
    const distance = distances[age];
    for (; age > 0; age--) distances[age] = distances[age - 1];
    distances[0] = distance;
    this.state = state < AFTER_MATCH ? 8 : 11;
    return this.decodeLength(REPEAT_LENGTH, positionState);
  }

  /** At `base` lie two choices, then 16 trees for short lengths, 16 for middle ones and one for long ones. */
  private decodeLength(base: number, positionState: number): number {
    const coder = this.coder;
    if (coder.bit(base) === 0) return 2 + coder.tree(base + 2 + (positionState << 3), 8, 1);
    if (coder.bit(base + 1) === 0) return 10 + coder.tree(base + 130 + (positionState << 3), 8, 1);
    return 18 + coder.tree(base + 258, 256, 1);
  }

  private decodeDistance(length: number): number {
    const coder = this.coder;
    const slot = coder.tree(DISTANCE_SLOT + (Math.min(length - 2, 3) << 6), 64, 1);
    if (slot < 4) return slot;
    const bits = (slot >> 1) - 1;
    const high = (2 | (slot & 1)) << bits;
    if (slot < 14) return high | coder.reverseTree(DISTANCE_BITS + high - slot, bits);
    return high | (coder.direct(bits - 4) << 4) | coder.reverseTree(DISTANCE_ALIGN, 4);
  }

  private copyMatch(length: number, end: number): void {
    const { window, view } = this;
    let to = this.position;
    const distance = this.distances[0];
    if (distance < 0 || distance >= (this.wrapped ? window.length : to)) {
      throw damaged(this.format, "a match reaches before the start");
    }
    const stop = Math.min(to + length, end);
    this.pending = to + length - stop;
    this.position = stop;
    let from = to - distance - 1;
    if (from < 0) from += window.length;
    if (distance >= 3 && from + length <= window.length) {
      for (; to + 4 <= stop; to += 4, from += 4) view.setInt32(to, view.getInt32(from, true), true);
    }
    while (to < stop) {
      if (from === window.length) from = 0;
      window[to++] = window[from++];
    }
  }
}
