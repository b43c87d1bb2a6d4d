/** A claim to one of a limited number of transfers. Taking and releasing may be repeated. */
export interface Slot {
  take(): Promise<void>;
  release(): void;
}

/** Hands out a limited number of slots, first come, first served. */
export class Limiter {
  #free: number;
  readonly #waiting = new Set<() => void>();

  constructor(limit: number) {
    this.#free = limit;
  }

  slot(signal: AbortSignal): Slot {
    let held = false;
    return {
      take: async () => {
        signal.throwIfAborted();
        if (held) return;
        if (this.#free > 0) this.#free--;
        else await this.#wait(signal);
        held = true;
      },
      release: () => {
        if (!held) return;
        held = false;
        const [next] = this.#waiting;
        if (next) next();
        else this.#free++;
      },
    };
  }

  #wait(signal: AbortSignal): Promise<void> {
    return new Promise((resolve, reject) => {
      const wake = () => {
        this.#waiting.delete(wake);
        signal.removeEventListener("abort", wake);
        if (signal.aborted) reject(signal.reason);
        else resolve();
      };
      this.#waiting.add(wake);
      signal.addEventListener("abort", wake);
    });
  }
}

/** A signal that fires with any of those given. Listeners on it do not pile up on the caller's. */
export function anySignal(...signals: (AbortSignal | undefined)[]): AbortSignal {
  return AbortSignal.any(signals.filter((signal) => signal !== undefined));
}

/**
 * Works on up to `limit` items at once, and fails as a loop would: the items before a failed one finish,
 * those after it are stopped, and the error is that of the earliest.
 */
export async function mapInOrder<Item, Result>(
  items: readonly Item[],
  limit: number,
  work: (item: Item, signal: AbortSignal, index: number) => Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = [];
  const running = new Map<number, AbortController>();
  const queue = items.entries();
  let failure: { index: number; error: unknown } | undefined;
  const worker = async () => {
    for (const [index, item] of queue) {
      if (failure) return;
      const controller = new AbortController();
      running.set(index, controller);
      try {
        results[index] = await work(item, controller.signal, index);
      } catch (error) {
        recordFailure(index, error);
      }
      running.delete(index);
    }
  };
  const recordFailure = (index: number, error: unknown) => {
    if (failure && failure.index < index) return;
    failure = { index, error };
    for (const [other, controller] of running) if (other > index) controller.abort();
  };
  await Promise.all(Array.from({ length: Math.min(limit, items.length) }, worker));
  if (failure) throw failure.error;
  return results;
}
