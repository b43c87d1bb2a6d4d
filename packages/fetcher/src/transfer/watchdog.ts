import { FetchError, summaryOf } from "../errors.js";

/** Bounds the waits of one attempt, also on a medium that ignores its signal. */
export class Watchdog {
  readonly #controller = new AbortController();
  readonly #timeout: number;
  readonly #caller: AbortSignal;
  readonly #source: string;

  constructor(timeout: number, caller: AbortSignal, source: string) {
    this.#timeout = Math.min(timeout, 2 ** 31 - 1);
    this.#caller = caller;
    this.#source = source;
  }

  /** Fires when the attempt ends. */
  get signal(): AbortSignal {
    return this.#controller.signal;
  }

  /** Runs one step of a medium. Whatever the medium throws becomes a `FetchError`. */
  async wait<T>(step: () => T | Promise<T>): Promise<T> {
    this.#caller.throwIfAborted();
    const source = this.#source;
    let timer: NodeJS.Timeout | undefined;
    let abort = () => {};
    try {
      return await new Promise<T>((resolve, reject) => {
        timer = setTimeout(() => {
          reject(new FetchError("TIMEOUT", `no answer for ${this.#timeout / 1000} s`, { source, transient: true }));
        }, this.#timeout);
        abort = () => reject(this.#caller.reason);
        this.#caller.addEventListener("abort", abort);
        (async () => step())().then(resolve, (error: unknown) => {
          reject(
            error instanceof FetchError ? error : new FetchError("UNREADABLE_SOURCE", summaryOf(error), { source }),
          );
        });
      });
    } finally {
      clearTimeout(timer);
      this.#caller.removeEventListener("abort", abort);
    }
  }

  end(): void {
    this.#controller.abort();
  }
}
