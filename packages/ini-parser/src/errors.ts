import { SolvkitError } from "@solvkit/errors";
import { jsonEscape, printable } from "@solvkit/errors/internal";

/** The stable `code` of an {@link IniError}. */
export type IniErrorCode =
  "INI_SYNTAX" | "INI_ENCODING" | "INI_TOO_LARGE" | "INI_BAD_DIALECT" | "INI_BAD_EDIT" | "INI_CONFLICT" | "INI_IO";

/** Where an error is, as far as that is known. */
export interface IniPlace {
  readonly file?: string;
  /** Counted from 1. */
  readonly line?: number;
}

/** Every failure of this package. The message starts with the place and never quotes a value, which may be secret. */
export class IniError extends SolvkitError {
  override readonly name = "IniError";
  declare readonly code: IniErrorCode;
  readonly file: string | undefined;
  readonly line: number | undefined;

  constructor(code: IniErrorCode, reason: string, { file, line }: IniPlace = {}, options?: ErrorOptions) {
    const place = file === undefined ? line && `line ${line}` : line ? `${file}:${line}` : file;
    super(code, place ? `${place}: ${reason}` : reason, options);
    this.file = file;
    this.line = line;
  }
}

/** A name in quotes, safe to show in a terminal. */
export function quoted(name: string): string {
  return printable(JSON.stringify(name), jsonEscape);
}
