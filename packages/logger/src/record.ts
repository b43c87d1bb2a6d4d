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

// Controls but the tab, line and paragraph separators, and the marks that reorder text.
const UNSAFE = /(?!\t)[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

/** Spells out the characters with which text could start a new record or steer a terminal. */
export function escapeControls(text: string): string {
  return text.replace(UNSAFE, (character) => {
    if (character === "\n") return "\\n";
    if (character === "\r") return "\\r";
    const code = character.charCodeAt(0);
    return code < 0x100 ? `\\x${code.toString(16).padStart(2, "0")}` : `\\u${code.toString(16)}`;
  });
}

/** The position of the code that called `entry`, read from the stack. */
export function callerOf(entry: CallableFunction): SourcePosition {
  const holder: { stack?: unknown } = {};
  Error.captureStackTrace?.(holder, entry);
  const frame = String(holder.stack).split("\n")[1] ?? "";
  const match = /^\s*at (?:async )?(?:(.+?) \()?(.+):(\d+):\d+\)?$/.exec(frame);
  return match ? { file: match[2], line: Number(match[3]), function: match[1] } : {};
}
