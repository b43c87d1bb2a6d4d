import { Appender, type AppenderOptions } from "./appender.js";
import type { LogCategory } from "./levels.js";
import type { LogRecord } from "./record.js";

/** The methods of `console` that records go to. */
export type ConsoleMethod = "error" | "warn" | "info" | "debug";

/** The methods of a pino logger that records go to. */
export type PinoMethod = ConsoleMethod | "fatal" | "trace";

/** The part of `console` that {@link ConsoleAppender} uses. */
export type ConsoleLike = Record<ConsoleMethod, (format: string, text: string) => void>;

/** The part of a pino logger that {@link PinoAppender} uses. */
export type PinoLike = Record<PinoMethod, (fields: object, format: string, text: string) => void> & {
  isLevelEnabled?(level: string): boolean;
};

const METHODS = new Map<string, [ConsoleMethod, PinoMethod]>([
  ["FATAL", ["error", "fatal"]],
  ["ERROR", ["error", "error"]],
  ["WARNING", ["warn", "warn"]],
  ["DEBUG", ["debug", "debug"]],
  ["DEBUG2", ["debug", "trace"]],
  ["DEBUG3", ["debug", "trace"]],
]);

function methodsFor(category: LogCategory): [ConsoleMethod, PinoMethod] {
  return METHODS.get(category) ?? ["info", "info"];
}

/** Hands records to the method of a console that fits their category. Default pattern: `%c: %m`. */
export class ConsoleAppender extends Appender {
  readonly #target: ConsoleLike;

  constructor(target: ConsoleLike = console, options?: AppenderOptions) {
    super(options, "%c: %m");
    this.#target = target;
  }

  protected write(text: string, { category }: LogRecord): void {
    this.#target[methodsFor(category)[0]]("%s", text);
  }
}

/** Hands records to a pino logger, with `component` and `category` as fields, and honours its level. */
export class PinoAppender extends Appender {
  readonly #target: PinoLike;

  constructor(target: PinoLike, options?: AppenderOptions) {
    super(options);
    this.#target = target;
  }

  override accepts(component: string, category: LogCategory): boolean {
    return super.accepts(component, category) && (this.#target.isLevelEnabled?.(methodsFor(category)[1]) ?? true);
  }

  protected write(text: string, { component, category, position }: LogRecord): void {
    this.#target[methodsFor(category)[1]]({ component, category, ...(position && { position }) }, "%s", text);
  }
}
