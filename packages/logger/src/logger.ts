import { categoryOf, type LogCategory, type LogLevel } from "./levels.js";
import { callerOf, type SourcePosition } from "./record.js";
import { getCurrentLogger } from "./scope.js";

/** A message's text, or a function that is called for it only if some appender wants it. */
export type LogMessage = string | (() => string);

/** What a library logs through. It is silent until the application calls `setDefaultLogger` or `withLogger`. */
export class Logger {
  /** The name that appenders filter on, by habit with dots between its parts. */
  readonly component: string;

  constructor(component = "none") {
    this.component = component;
  }

  /** A logger for the component `<this one>.<name>`. */
  child(name: string): Logger {
    return new Logger(`${this.component}.${name}`);
  }

  /** Whether a message of this level or category would be written. */
  isEnabledFor(levelOrCategory: LogLevel | LogCategory): boolean {
    const appenders = getCurrentLogger();
    if (appenders.length === 0 || levelOrCategory === "none") return false;
    const category = categoryOf(levelOrCategory);
    return appenders.some((appender) => appender.accepts(this.component, category));
  }

  /** Logs under a level or any category. Without a position, the caller's is used if a pattern prints it. */
  log(levelOrCategory: LogLevel | LogCategory, message: LogMessage, position?: SourcePosition): void {
    if (levelOrCategory !== "none") this.#emit(categoryOf(levelOrCategory), message, this.log, position);
  }

  /** Logs a failure that ends the program, as `FATAL`. */
  fatal(message: LogMessage): void {
    this.#emit("FATAL", message, this.fatal);
  }

  /** Logs a failure, as `ERROR`. */
  error(message: LogMessage): void {
    this.#emit("ERROR", message, this.error);
  }

  /** Logs something amiss that the program can go on from, as `WARNING`. */
  warn(message: LogMessage): void {
    this.#emit("WARNING", message, this.warn);
  }

  /** Logs progress, as `INFO`. */
  info(message: LogMessage): void {
    this.#emit("INFO", message, this.info);
  }

  /** Logs detail for finding faults, as `DEBUG`. */
  debug(message: LogMessage): void {
    this.#emit("DEBUG", message, this.debug);
  }

  #emit(category: LogCategory, message: LogMessage, entry: CallableFunction, given?: SourcePosition): void {
    const appenders = getCurrentLogger();
    for (let index = 0; index < appenders.length; index++) {
      if (!appenders[index].accepts(this.component, category)) continue;
      const position = given ?? (appenders.some((it) => it.pattern.usesPosition) ? callerOf(entry) : undefined);
      const record = { component: this.component, category, message: textOf(message), time: new Date(), position };
      for (const appender of appenders) appender.append(record);
      return;
    }
  }
}

// Turning logging on must not make a working program fail.
function textOf(message: LogMessage): string {
  try {
    return String(typeof message === "function" ? message() : message);
  } catch (error) {
    return `(the message could not be built: ${error instanceof Error ? error.message : "unknown cause"})`;
  }
}
