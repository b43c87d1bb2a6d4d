import { SolvkitError } from "@solvkit/core";
import { printable, replacementCharacter } from "@solvkit/errors/internal";
import type { CommitStep } from "./steps.js";

/** The stable reasons for which this package fails. */
export type CommitErrorCode =
  | "ROOT_UNUSABLE"
  | "ROOT_LOCKED"
  | "STALE_PLAN"
  | "NO_BACKEND"
  | "TOOL_NOT_FOUND"
  | "TOOL_FAILED"
  | "ESSENTIAL_PACKAGE"
  | "PROTECTED_PACKAGE"
  | "PRE_DEPENDS_CYCLE"
  | "FILE_CONFLICT"
  | "SOURCE_PACKAGE"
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

/** A tool's failure at one of the several steps that it was given. */
export class StepFailure extends CommitError {
  readonly #step: CommitStep;

  constructor(step: CommitStep, message: string) {
    super("TOOL_FAILED", message);
    this.#step = step;
  }

  get step(): CommitStep {
    return this.#step;
  }
}

/** Text from a package, a tool or a plugin, made safe for a terminal. */
export function oneLine(text: string): string {
  return printable(text.trim().replace(/[ \t\r\n]+/g, " "), replacementCharacter);
}
