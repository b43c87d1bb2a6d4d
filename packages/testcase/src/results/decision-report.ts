import type { Solver } from "@solvkit/solver";
import type { Solved } from "./result-lines.js";

function whyLines(solver: Solver, text: string): string[] {
  const solvables = solver.pool.select(text).solvables();
  if (solvables.length === 0) return ["No match"];
  return solvables.flatMap((solvable) => {
    const decisions = solver.describeDecision(solvable) ? solver.decisionsLeadingTo(solvable).map(String) : [];
    return [`${solvable}:`, ...(decisions.length > 0 ? decisions : ["it plays no part"]).map((line) => `  ${line}`)];
  });
}

/** The decisions behind a package, or the proofs of the problems, in prose; undefined if neither applies. */
export function explanationLines(
  { solver, problems }: Solved,
  { why, proofs }: { readonly why?: string; readonly proofs?: boolean },
): string[] | undefined {
  if (problems.length === 0) return why === undefined ? undefined : whyLines(solver, why);
  if (!proofs) return undefined;
  return problems.flatMap((problem, at) => [`Proof ${at + 1}:`, ...problem.proof().map((step) => `  ${step}`), ""]);
}
