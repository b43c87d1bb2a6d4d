import { SolvkitError } from "@solvkit/errors";

/** The stable `code` of a {@link LoggerError}. */
export type LoggerErrorCode = "LOG_BAD_PATTERN" | "LOG_BAD_OPTION" | "LOG_CANNOT_OPEN" | "LOG_RECORD_LOST";

/** An appender cannot be made as asked, or tells `onError` of a lost record. Logging itself never throws. */
export class LoggerError extends SolvkitError {
  override readonly name = "LoggerError";
  declare readonly code: LoggerErrorCode;

  constructor(code: LoggerErrorCode, message: string, options?: ErrorOptions) {
    super(code, message, options);
  }
}

/** Gives back an option that must be one of a list. */
export function oneOf<Value extends string>(option: string, value: Value, allowed: readonly string[]): Value {
  if (allowed.includes(value)) return value;
  throw new LoggerError("LOG_BAD_OPTION", `Unknown ${option} ${JSON.stringify(value)}; use ${allowed.join(", ")}`);
}

/** Gives back an option that must be a whole number in a range. */
export function wholeNumber(option: string, value: number, min: number, max: number): number {
  if (Number.isInteger(value) && value >= min && value <= max) return value;
  throw new LoggerError("LOG_BAD_OPTION", `${option} must be a whole number from ${min} to ${max}, not ${value}`);
}
