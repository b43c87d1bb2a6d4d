import { SolvkitError } from "@solvkit/core";

/** The stable reasons for which this package fails. */
export type CommitErrorCode =
  | "ROOT_UNUSABLE"
  | "ROOT_LOCKED"
  | "STALE_PLAN"
  | "NO_BACKEND"
  | "TOOL_NOT_FOUND"
  | "TOOL_FAILED"
  | "ESSENTIAL_PACKAGE"
  | "PACKAGE_FILE_MISSING"
  | "PACKAGE_FILE_DAMAGED"
  | "RECORD_INVALID"
  | "PLUGIN_DIR_INVALID"
  | "FRAME_INVALID"
  | "STEP_FAILED";

/** A failure of this package. The message is one line without control characters. */
export class CommitError extends SolvkitError {
  override readonly name: string = "CommitError";
  declare readonly code: CommitErrorCode;

  constructor(code: CommitErrorCode, message: string, options?: ErrorOptions) {
    super(code, oneLine(message), options);
  }
}

/** Text from a package, a tool or a plugin, made safe for a terminal. */
export function oneLine(text: string): string {
  return text
    .trim()
    .replace(/[ \t\r\n]+/g, " ")
    .replace(/\p{Cc}/gu, "\uFFFD");
}

/** The message of anything that was thrown. */
export function reasonOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
