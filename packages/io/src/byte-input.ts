import { concat, EMPTY, plainView } from "./bytes.js";
import { truncated } from "./io-error.js";

/**
 * A parser written as a coroutine, so that one text serves synchronous and asynchronous callers.
 * It yields its results, and `undefined` when its {@link ByteInput} needs more bytes.
 */
export type Parsing<Item, Result = void> = Generator<Item | undefined, Result, void>;

/** The bytes that a {@link Parsing} has not read yet. */
export class ByteInput {
  /** The unread bytes that have arrived. */
  bytes = EMPTY;
  /** How many bytes were read before `bytes`. */
  offset = 0;
  /** Whether nothing follows `bytes`. */
  ended = false;
  readonly #format: string;
  #delivered = EMPTY;

  constructor(format: string) {
    this.#format = format;
  }

  /** An input that holds all of its bytes from the start. */
  static of(format: string, bytes: Uint8Array): ByteInput {
    const input = new ByteInput(format);
    input.bytes = plainView(bytes);
    input.ended = true;
    return input;
  }

  /** Answers a request for more bytes from `source`. */
  async pull(source: AsyncIterator<Uint8Array>): Promise<void> {
    const next = await source.next();
    this.ended = next.done === true;
    this.#delivered = next.done ? EMPTY : plainView(next.value);
  }

  /** Waits until `bytes` holds `size` bytes. False when the input ends first. */
  *fill(size: number): Parsing<never, boolean> {
    if (this.bytes.length >= size) return true;
    let available = this.bytes.length;
    const pieces = available > 0 ? [this.bytes] : [];
    while (available < size && !this.ended) {
      yield;
      if (this.#delivered.length > 0) pieces.push(this.#delivered);
      available += this.#delivered.length;
    }
    this.bytes = concat(pieces);
    return available >= size;
  }

  /** Reads `size` bytes that have arrived. */
  advance(size: number): Uint8Array {
    const taken = this.bytes.subarray(0, size);
    this.bytes = this.bytes.subarray(size);
    this.offset += taken.length;
    return taken;
  }

  /** Reads exactly `size` bytes. */
  *take(size: number): Parsing<never, Uint8Array> {
    if (this.bytes.length < size && !(yield* this.fill(size))) throw truncated(this.#format);
    return this.advance(size);
  }

  /** Passes over exactly `size` bytes without holding them. */
  *skip(size: number): Parsing<never> {
    for (let left = size; left > 0; left -= this.advance(left).length) {
      if (!(yield* this.fill(1))) throw truncated(this.#format);
    }
  }
}

/** The results of a parser whose input is complete, and so never asks for more. */
export function results<Item>(parsing: Parsing<Item>): Generator<Item, void, void> {
  return parsing as Generator<Item, void, void>;
}

/** The results of a parser that is fed from `source`, which is closed at the end. */
export async function* feed<Item>(
  parsing: Parsing<Item>,
  input: ByteInput,
  source: AsyncIterable<Uint8Array>,
): AsyncGenerator<Item, void, void> {
  const iterator = source[Symbol.asyncIterator]();
  try {
    for (const item of parsing) {
      if (item === undefined) await input.pull(iterator);
      else yield item;
    }
  } finally {
    await iterator.return?.();
  }
}
