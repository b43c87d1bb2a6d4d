import { SolvkitError } from "@solvkit/core";
import { jsonEscape, printable } from "@solvkit/errors/internal";

/** Why an input was refused. */
export type ReadErrorCode =
  "EMPTY_INPUT" | "TRUNCATED" | "WRONG_FORMAT" | "MALFORMED" | "UNSUPPORTED" | "LIMIT_EXCEEDED" | "CHECKSUM_MISMATCH";

/** A place in the unpacked input: a line (from 1) in text, a byte offset (from 0) in binary data. */
export interface Place {
  readonly line?: number;
  readonly offset?: number;
}

/** Text from an input as it appears in a message: quoted, short, and harmless to a terminal. */
export function quote(text: string): string {
  return `"${visible(text.length > 60 ? `${text.slice(0, 60)}...` : text)}"`;
}

/** A no-break space is harmless, but where it is the fault it must not look like a space. */
function visible(text: string): string {
  return printable(text, jsonEscape).replaceAll("\u00a0", jsonEscape);
}

/** One line in the form `file:line: reason`. */
export function describeAt(file: string | undefined, place: Place, reason: string): string {
  const { line, offset } = place;
  const where =
    line !== undefined
      ? `${file === undefined ? "line " : `${file}:`}${line}`
      : [file, offset === undefined ? undefined : `byte ${offset}`].filter((part) => part !== undefined).join(", ");
  return visible(where === "" ? reason : `${where}: ${reason}`);
}

/** An input that cannot be read. The pool is as it was before the attempt. */
export class ReadError extends SolvkitError {
  override readonly name: string = "ReadError";
  declare readonly code: ReadErrorCode;
  readonly file: string | undefined;
  readonly line: number | undefined;
  readonly offset: number | undefined;
  /** The message without the file and the place. */
  readonly reason: string;

  constructor(code: ReadErrorCode, reason: string, where: Place & { file?: string; cause?: unknown } = {}) {
    super(code, describeAt(where.file, where, reason), where.cause === undefined ? undefined : { cause: where.cause });
    this.file = where.file;
    this.line = where.line;
    this.offset = where.offset;
    this.reason = reason;
  }
}
