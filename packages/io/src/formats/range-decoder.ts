import { EMPTY } from "../bytes.js";

/** A probability of one half, in the 11 bits that LZMA uses. */
const EVEN = 1024;

/** LZMA's adaptive binary range decoder. `range` and `code` are unsigned numbers kept in signed 32 bits. */
export class RangeDecoder {
  /** The packed bytes. Past their end it reads zeros, so callers compare `position` with the length. */
  input = EMPTY;
  /** The next byte of `input`. */
  position = 0;
  private range = 0;
  private code = 0;
  private readonly probabilities: Uint16Array;

  constructor(contexts: number) {
    this.probabilities = new Uint16Array(contexts);
  }

  /** Forgets what the first `contexts` contexts have learnt. */
  forget(contexts: number): void {
    this.probabilities.fill(EVEN, 0, contexts);
  }

  /** Begins a stream with the first five bytes of `input`. False when they cannot start one. */
  start(input: Uint8Array): boolean {
    this.input = input;
    this.position = 5;
    this.range = -1;
    this.code = (input[1] << 24) | (input[2] << 16) | (input[3] << 8) | input[4];
    return input.length >= 5 && input[0] === 0;
  }

  /** Whether the stream may end here. */
  get finished(): boolean {
    return this.code === 0;
  }

  /** One bit, with the probability learnt in `context`. */
  bit(context: number): number {
    const probability = this.probabilities[context];
    const bound = Math.imul(this.range >>> 11, probability);
    let bit = 0;
    if (this.code >>> 0 < bound >>> 0) {
      this.range = bound;
      this.probabilities[context] = probability + ((2048 - probability) >> 5);
    } else {
      this.range = (this.range - bound) | 0;
      this.code = (this.code - bound) | 0;
      this.probabilities[context] = probability - (probability >> 5);
      bit = 1;
    }
    if (this.range >>> 24 === 0) this.shiftIn();
    return bit;
  }

  /**
   * Walks the binary tree of contexts at `base` from `node` to one of its `leaves`, and returns the leaf.
   * These bits are hard to predict, so this is `bit` with masks in place of branches.
   */
  tree(base: number, leaves: number, node: number): number {
    const { probabilities, input } = this;
    let range = this.range | 0;
    let code = this.code | 0;
    while (node < leaves) {
      const probability = probabilities[base + node];
      const bound = Math.imul(range >>> 11, probability);
      const ones = (+(code >>> 0 < bound >>> 0) - 1) | 0;
      range = (bound + ((range - bound - bound) & ones)) | 0;
      code = (code - (bound & ones)) | 0;
      probabilities[base + node] = probability - ((probability - (2017 & ~ones)) >> 5);
      node = ((node << 1) - ones) | 0;
      if (range >>> 24 === 0) {
        range <<= 8;
        code = (code << 8) | input[this.position++];
      }
    }
    this.range = range;
    this.code = code;
    return node - leaves;
  }

  /** A number of `bits` bits from the tree at `base`, lowest bit first. */
  reverseTree(base: number, bits: number): number {
    const forward = this.tree(base, 1 << bits, 1);
    let value = 0;
    for (let i = 0; i < bits; i++) value = (value << 1) | ((forward >> i) & 1);
    return value;
  }

  /** A number of `bits` bits that are all equally likely. */
  direct(bits: number): number {
    let value = 0;
    for (let i = 0; i < bits; i++) {
      const half = this.range >>> 1;
      const ones = ~((this.code - half) >> 31);
      this.range = half;
      this.code = (this.code - (half & ones)) | 0;
      value = ((value << 1) - ones) | 0;
      if (half >>> 24 === 0) this.shiftIn();
    }
    return value;
  }

  private shiftIn(): void {
    this.range <<= 8;
    this.code = (this.code << 8) | this.input[this.position++];
  }
}
