import { categoriesUpTo, type LogCategory, type LogLevel } from "./levels.js";
import { LogPattern } from "./pattern.js";
import { type LogRecord, logText } from "./record.js";

/** What every appender takes. With neither `level` nor `categories`, it takes all categories. */
export interface AppenderOptions {
  /** Components to take, by exact name; `*`, the default, means all. */
  readonly components?: readonly string[];
  /** Take the categories of this level and the less verbose ones. */
  readonly level?: LogLevel;
  /** Categories to take besides those of `level`, by exact name; `*` means all. */
  readonly categories?: readonly LogCategory[];
  /** How to print a record. Empty or absent selects the appender's default. */
  readonly pattern?: string;
  /** Told when a record cannot be written. By default the first failure becomes a process warning. */
  readonly onError?: (error: unknown) => void;
}

/** A destination for records. Extend it and implement `write` to make your own. */
export abstract class Appender {
  /** The compiled pattern. */
  readonly pattern: LogPattern;
  readonly #components: ReadonlySet<string>;
  readonly #categories: ReadonlySet<string>;
  readonly #onError: AppenderOptions["onError"];
  #hasWarned = false;

  constructor(options: AppenderOptions = {}, defaultPattern = "%m") {
    const { components = ["*"], categories, level = categories ? "none" : "all" } = options;
    this.pattern = new LogPattern(options.pattern || defaultPattern);
    this.#components = new Set(components);
    this.#categories = new Set([...categoriesUpTo(level), ...(categories ?? [])]);
    this.#onError = options.onError;
  }

  /** Whether a message of this component and category would be written. */
  accepts(component: string, category: LogCategory): boolean {
    return (
      (this.#categories.has(category) || this.#categories.has("*")) &&
      (this.#components.has("*") || this.#components.has(component))
    );
  }

  /** Writes a record if it is accepted. A failure goes to `onError`, not to the code that logged. */
  append(record: LogRecord): void {
    if (!this.accepts(record.component, record.category)) return;
    try {
      this.write(this.pattern.format(record), record);
    } catch (error) {
      this.reportError(error);
    }
  }

  /** Sends what is pending and frees the destination. */
  async close(): Promise<void> {}

  /** Delivers one record; `text` is the pattern's output, with no final newline. */
  protected abstract write(text: string, record: LogRecord): void;

  /** Passes on a failure that happens after `write` has returned. */
  protected reportError(error: unknown): void {
    if (this.#onError) {
      this.#onError(error);
    } else if (!this.#hasWarned) {
      this.#hasWarned = true;
      globalThis.process?.emitWarning(`Log records are being lost: ${logText(String(error))}`);
    }
  }
}

/** Discards everything; in a scope it silences the default logger. */
export class NullAppender extends Appender {
  override accepts(): boolean {
    return false;
  }

  protected write(): void {}
}

/** Writes one line a record to standard error. Default pattern: `[%-.6t] %m`. */
export class StderrAppender extends Appender {
  constructor(options?: AppenderOptions) {
    super(options, "[%-.6t] %m");
  }

  protected write(text: string): void {
    process.stderr.write(`${text}\n`, (error) => {
      // A reader that went away must not end the program with an unhandled error event.
      if (error && process.stderr.listenerCount("error") === 0) process.stderr.once("error", () => {});
    });
  }
}
