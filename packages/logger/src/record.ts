import { hexEscape, printable } from "@solvkit/errors/internal";
import type { LogCategory } from "./levels.js";

/** Where a message was logged. */
export interface SourcePosition {
  readonly file?: string;
  readonly line?: number;
  readonly function?: string;
}

/** One message, as an appender receives it. The text is as it was logged, control characters included. */
export interface LogRecord {
  readonly component: string;
  readonly category: LogCategory;
  readonly message: string;
  readonly time: Date;
  readonly position?: SourcePosition;
}

const SHORT_SPELLINGS: Readonly<Record<string, string>> = { "\t": "\t", "\n": "\\n", "\r": "\\r" };

/** Text as it stands in a log: it cannot start a new record or steer a terminal, and keeps its tabs. */
export function logText(text: string): string {
  return printable(text, (character) => SHORT_SPELLINGS[character] ?? hexEscape(character));
}

/** The position of the code that called `entry`, read from the stack. */
export function callerOf(entry: CallableFunction): SourcePosition {
  const holder: { stack?: unknown } = {};
  Error.captureStackTrace?.(holder, entry);
  const frame = String(holder.stack).split("\n")[1] ?? "";
  const match = /^\s*at (?:async )?(?:(.+?) \()?(.+):(\d+):\d+\)?$/.exec(frame);
  return match ? { file: match[2], line: Number(match[3]), function: match[1] } : {};
}
