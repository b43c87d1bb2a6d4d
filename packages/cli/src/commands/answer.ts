import type { Failure } from "solvkit";
import { Status } from "../failure.js";
import type { Line, Output } from "../terminal/output.js";

/** The explanations of a failure, with a blank line between them. */
function failureLines({ problems }: Failure): Line[] {
  return problems.flatMap((problem, index): Line[] => {
    const [summary, ...rest] = problem.explain().trimEnd().split("\n");
    return [...(index > 0 ? [""] : []), { text: summary, style: "red" }, ...rest];
  });
}

/** Prints remarks on the request. */
export function reportNotes(output: Output, { notes }: { readonly notes: readonly string[] }): void {
  output.remark(notes.map((note) => `note: ${note}`));
}

/**
 * Prints why a request cannot be met. That is the answer of a command that plans; for one whose output is a file or a
 * graph it is an `error`, and goes to standard error.
 */
export function reportFailure(output: Output, failure: Failure, role: "answer" | "error", hints: Line[] = []): number {
  reportNotes(output, failure);
  const isError = role === "error" || failure.unknown.length > 0;
  const lines = (): Line[] => [...failureLines(failure), ...hints];
  if (isError && !output.json) output.remark(lines());
  else output.result(failure, lines);
  return Status.no;
}
