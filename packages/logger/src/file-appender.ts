import { appendFileSync, closeSync, fstatSync, openSync, readdirSync, renameSync, rmSync, truncateSync } from "node:fs";
import { basename, dirname, isAbsolute } from "node:path";
import { Appender, type AppenderOptions } from "./appender.js";
import { LoggerError, wholeNumber } from "./errors.js";

/** The options of a {@link FileAppender}. */
export interface FileAppenderOptions extends AppenderOptions {
  /** Rotate once the file has reached this size. Default 0: never. */
  readonly maxSizeKiB?: number;
  /** How many rotated files to keep, as `.1` (newest), `.2` and so on. Default 1; with 0 the file is emptied. */
  readonly backups?: number;
  /** The mode of a file that has to be created. Default `0o640`. */
  readonly mode?: number;
}

/**
 * Appends one line a record to a file, before the logging call returns. The file is opened for each record, so it
 * may be moved or deleted at any time. Default pattern: `%d{%a %b %d %H:%M:%S %Y} [%t]: %m`.
 */
export class FileAppender extends Appender {
  readonly #path: string;
  readonly #maxBytes: number;
  readonly #backups: number;
  readonly #mode: number;

  /** Throws if the path is relative or the file cannot be opened. */
  constructor(path: string, options: FileAppenderOptions = {}) {
    super(options, "%d{%a %b %d %H:%M:%S %Y} [%t]: %m");
    if (!isAbsolute(path)) {
      throw new LoggerError("LOG_BAD_OPTION", `The log file's path must be absolute: ${JSON.stringify(path)}`);
    }
    this.#path = path;
    this.#maxBytes = wholeNumber("maxSizeKiB", options.maxSizeKiB ?? 0, 0, 2 ** 32) * 1024 || Infinity;
    this.#backups = wholeNumber("backups", options.backups ?? 1, 0, 2 ** 32);
    this.#mode = options.mode ?? 0o640;
    try {
      this.#appendText("");
    } catch (cause) {
      throw new LoggerError("LOG_CANNOT_OPEN", `Cannot open the log file: ${(cause as Error).message}`, { cause });
    }
  }

  protected write(text: string): void {
    if (this.#appendText(`${text}\n`) >= this.#maxBytes) this.#rotate();
  }

  /** Returns the file's new size. */
  #appendText(text: string): number {
    const file = openSync(this.#path, "a", this.#mode);
    try {
      appendFileSync(file, text);
      return fstatSync(file).size;
    } finally {
      closeSync(file);
    }
  }

  #rotate(): void {
    const path = this.#path;
    if (this.#backups === 0) {
      truncateSync(path);
      return;
    }
    const prefix = `${basename(path)}.`;
    const numbers = readdirSync(dirname(path))
      .filter((name) => name.startsWith(prefix) && /^[1-9]\d*$/.test(name.slice(prefix.length)))
      .map((name) => Number(name.slice(prefix.length)))
      .filter((number) => number < this.#backups)
      .sort((a, b) => b - a);
    rmSync(`${path}.${this.#backups}`, { force: true });
    for (const number of numbers) renameSync(`${path}.${number}`, `${path}.${number + 1}`);
    renameSync(path, `${path}.1`);
    this.#appendText("");
  }
}
