import { SolvkitError } from "@solvkit/core";

/** Text that is not valid where it stands. The reader of a test case reports it and goes on with the next line. */
export function malformed(reason: string): SolvkitError {
  return new SolvkitError("MALFORMED", reason);
}

/** Text from the input, safe to show in a message. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 80 ? `${text.slice(0, 80)}…` : text);
}
