import { SolvkitError } from "@solvkit/core";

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
  return `"${printable(text.length > 60 ? `${text.slice(0, 60)}...` : text)}"`;
}

function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Bidi_Control}\u00a0\u2028\u2029]/gu, (character) => {
    return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  });
}

/** One line in the form `file:line: reason`. */
export function describeAt(file: string | undefined, place: Place, reason: string): string {
  const { line, offset } = place;
  const where =
    line !== undefined
      ? `${file === undefined ? "line " : `${file}:`}${line}`
      : [file, offset === undefined ? undefined : `byte ${offset}`].filter((part) => part !== undefined).join(", ");
  return printable(where === "" ? reason : `${where}: ${reason}`);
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
