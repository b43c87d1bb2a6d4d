import { readTestcase, type TestcaseBlock, type TestcaseOptions } from "./reading/read-testcase.js";
import { DEFAULT_KINDS, type ResultKind } from "./results/kinds.js";
import { compareResults, resultLines } from "./results/result-lines.js";

/** What came of one block. */
export interface BlockResult {
  /** Those of its `result` line; without one, `transaction` and `problems`. */
  readonly kinds: readonly ResultKind[];
  /** The actual result lines, sorted. */
  readonly lines: readonly string[];
  /** Undefined if the block expects nothing in particular. */
  readonly expected: readonly string[] | undefined;
  /** `-LINE` for each missing line and `+LINE` for each unexpected one. */
  readonly differences: readonly string[];
}

/** Solves a block and compares the result with what it expects. */
export function runBlock({ solver, jobs, kinds = DEFAULT_KINDS, expected }: TestcaseBlock): BlockResult {
  const lines = resultLines({ solver, problems: solver.solve(jobs) }, kinds);
  return { kinds, lines, expected, differences: expected ? compareResults(expected, lines) : [] };
}

/** Solves each block of a test case. Throws `TESTCASE_UNSUPPORTED` if the case needs what solvkit lacks. */
export function runTestcase(input: Uint8Array | string, options: TestcaseOptions = {}): BlockResult[] {
  return Array.from(readTestcase(input, options), runBlock);
}
