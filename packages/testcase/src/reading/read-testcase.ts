import { type Job, Pool } from "@solvkit/core";
import { type DebugCategory, Solver } from "@solvkit/solver";
import type { ResultKind } from "../results/kinds.js";
import { Names } from "../spelling/names.js";
import { linesOf } from "../testtags/read.js";
import { BlockReader, type ReadTestcaseOptions } from "./block-reader.js";
import { parseDirectives } from "./directives.js";

/** How a test case is read and its solvers are made. */
export interface TestcaseOptions extends ReadTestcaseOptions {
  /** Gets the solver's debug output. */
  readonly debug?: (category: DebugCategory, message: string) => void;
}

/** One request of a test case, ready for `solver.solve(jobs)`. */
export interface TestcaseBlock {
  /** Has the block's flags. Its pool serves all blocks, and changes when the next one is read. */
  readonly solver: Solver;
  readonly jobs: readonly Job[];
  /** The kinds of its `result` line, if it has one. */
  readonly kinds: readonly ResultKind[] | undefined;
  /** The lines that its `result` line expects, if it gives any. */
  readonly expected: readonly string[] | undefined;
  readonly isLast: boolean;
}

/**
 * Reads a test case block by block. Bad lines go to `onWarning` and are skipped. Throws `TESTCASE_UNSUPPORTED` on
 * reaching a line that asks for a feature or a distribution type that solvkit lacks.
 */
export function* readTestcase(input: Uint8Array | string, options: TestcaseOptions = {}): Generator<TestcaseBlock> {
  const pool = new Pool({ policy: "libsolv" });
  const state = { names: new Names(pool), options, hasDisabled: false };
  let reader = new BlockReader(state);
  let reused: Solver | undefined;
  const endBlock = (isLast: boolean): TestcaseBlock => {
    const { flags, kinds, expected } = reader;
    const solver = reused ?? new Solver(pool, { flags, debug: options.debug });
    return { solver, jobs: reader.allJobs(), kinds, expected, isLast };
  };
  for (const directive of parseDirectives(linesOf(input, options))) {
    if (directive.name !== "nextjob" && reader.read(directive)) continue;
    const block = endBlock(false);
    yield block;
    reused = directive.name === "nextjob" && directive.words[0] === "reusesolver" ? block.solver : undefined;
    reader = new BlockReader(state);
  }
  yield endBlock(true);
}
