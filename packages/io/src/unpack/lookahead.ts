import { concat } from "../bytes.js";

/** Chunks that can be looked at before they are read. */
export class Lookahead implements AsyncIterableIterator<Uint8Array> {
  /** Whether the source has been asked for a chunk and has not answered. */
  waiting = false;
  /** How many bytes the source has given. */
  bytesRead = 0;
  readonly #source: AsyncIterator<Uint8Array>;
  readonly #held: Uint8Array[] = [];
  #failure: { error: unknown } | undefined;

  constructor(source: AsyncIterable<Uint8Array>) {
    this.#source = source[Symbol.asyncIterator]();
  }

  /** The next `size` bytes, or fewer at the end, left unread. */
  async peek(size: number): Promise<Uint8Array> {
    let available = this.#held.reduce((sum, chunk) => sum + chunk.length, 0);
    while (available < size) {
      const next = await this.#pull();
      if (next.done) break;
      this.#held.push(next.value);
      available += next.value.length;
    }
    return concat(this.#held).subarray(0, size);
  }

  next(): Promise<IteratorResult<Uint8Array>> {
    const value = this.#held.shift();
    return value ? Promise.resolve({ done: false, value }) : this.#pull();
  }

  async return(): Promise<IteratorResult<Uint8Array>> {
    this.#held.length = 0;
    await this.#source.return?.();
    return { done: true, value: undefined };
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  /** A generator that has thrown reports a normal end from then on, so the failure is kept. */
  async #pull(): Promise<IteratorResult<Uint8Array>> {
    if (this.#failure) throw this.#failure.error;
    this.waiting = true;
    try {
      const next = await this.#source.next();
      if (!next.done) this.bytesRead += next.value.length;
      return next;
    } catch (error) {
      this.#failure = { error };
      throw error;
    } finally {
      this.waiting = false;
    }
  }
}
