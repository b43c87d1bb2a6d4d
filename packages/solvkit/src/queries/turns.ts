import { setImmediate } from "node:timers/promises";

const TURN_MS = 8;
const ITEMS_BETWEEN_CLOCK_READS = 64;
const RUN_LENGTH = 2048;

/** Does long work in turns, between which a service can answer its other requests. */
export class Turns {
  #started = performance.now();

  /** Lets the event loop run if this turn is over. */
  async pause(): Promise<void> {
    if (performance.now() - this.#started < TURN_MS) return;
    await setImmediate();
    this.#started = performance.now();
  }

  async forEach<T>(items: readonly T[], visit: (item: T) => void): Promise<void> {
    for (let at = 0; at < items.length; at += ITEMS_BETWEEN_CLOCK_READS) {
      await this.pause();
      for (const item of items.slice(at, at + ITEMS_BETWEEN_CLOCK_READS)) visit(item);
    }
  }

  async map<T, U>(items: readonly T[], convert: (item: T) => U): Promise<U[]> {
    const converted: U[] = [];
    await this.forEach(items, (item) => converted.push(convert(item)));
    return converted;
  }

  async filter<T>(items: readonly T[], test: (item: T) => boolean): Promise<T[]> {
    const kept: T[] = [];
    await this.forEach(items, (item) => test(item) && kept.push(item));
    return kept;
  }

  /** A merge sort. The engine's own sort joins two sorted halves in one pass. */
  async sorted<T>(items: readonly T[], compare: (a: T, b: T) => number): Promise<T[]> {
    if (items.length <= RUN_LENGTH) return items.toSorted(compare);
    const front = await this.sorted(items.slice(0, items.length >> 1), compare);
    const back = await this.sorted(items.slice(items.length >> 1), compare);
    await this.pause();
    return front.concat(back).sort(compare);
  }
}
