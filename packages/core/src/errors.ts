import { SolvkitError } from "@solvkit/errors";

export { SolvkitError };

/** An error for a value that a caller should not have passed. */
export function invalidArgument(message: string): SolvkitError {
  return new SolvkitError("INVALID_ARGUMENT", message);
}
