import { isTransferError, SolvkitError } from "solvkit";

/** The exit statuses. */
export const Status = { done: 0, no: 1, badInput: 2, transfer: 3, commit: 4, timedOut: 5, internal: 70 } as const;

/** An error for a command line that makes no sense. */
export function usageError(message: string): SolvkitError {
  return new SolvkitError("USAGE", message);
}

/** An error as the command reports it. */
export interface ErrorReport {
  readonly status: number;
  readonly code: string;
  readonly message: string;
}

const STATUS_OF_CODE: Readonly<Record<string, number>> = {
  UNKNOWN_PACKAGE: Status.no,
  SOLVE_TIMED_OUT: Status.timedOut,
  COMMIT_ABORTED: Status.commit,
  PACKAGE_FILE_MISSING: Status.transfer,
  PACKAGE_FILE_DAMAGED: Status.transfer,
  RECORD_INVALID: Status.badInput,
  PLUGIN_DIR_INVALID: Status.badInput,
};

/** The exit status, code and one-line message for whatever was thrown. */
export function describeError(error: unknown): ErrorReport {
  if (!(error instanceof Error) || !("code" in error) || typeof error.code !== "string") {
    return { status: Status.internal, code: "INTERNAL_ERROR", message: `${error} (a bug; --verbose shows where)` };
  }
  const { code, name, message } = error;
  const ofKind = name === "CommitError" ? Status.commit : isTransferError(error) ? Status.transfer : Status.badInput;
  return { status: STATUS_OF_CODE[code] ?? ofKind, code, message };
}
