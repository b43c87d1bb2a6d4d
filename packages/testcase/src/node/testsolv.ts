import { type Pool, SolvkitError } from "@solvkit/core";
import { invalidArgument } from "@solvkit/core/internal";
import type { TestcaseBlock } from "../reading/read-testcase.js";
import { explanationLines } from "../results/decision-report.js";
import { reportLines } from "../results/report.js";
import type { Solved } from "../results/result-lines.js";
import { runBlock } from "../run-testcase.js";
import { Names } from "../spelling/names.js";
import { inlined } from "../write-testcase.js";
import { openTestcase, saveTestcase, type TestcaseFileOptions } from "./files.js";

/** The options of libsolv's `testsolv` program. */
export interface TestsolvOptions extends TestcaseFileOptions {
  /** Gets standard output, in whole lines with their newlines. */
  readonly write: (text: string) => void;
  /** Print the results instead of comparing them: as they are (`-r`), or as a `result` directive (`-r -r`). */
  readonly results?: "lines" | "directive";
  /** List the packages that this text selects instead of solving (`-l`). */
  readonly list?: string;
  /** With `list`, show their dependencies too (`-L`). */
  readonly listDependencies?: boolean;
  /** Before the report, take these solutions and solve again (`-s`). Both are numbered from 1. */
  readonly solutions?: readonly { readonly problem: number; readonly solution: number }[];
  /** In place of the report, tell why this package was decided as it was (`-W`). */
  readonly why?: string;
  /** In place of the report's problems, tell their proofs (`-P`). */
  readonly proofs?: boolean;
  /** With the report, save the block in this folder (`-T`). */
  readonly saveTo?: string;
}

const DEPENDENCY_LISTS = [
  "provides",
  "requires",
  "conflicts",
  "obsoletes",
  "recommends",
  "supplements",
  "suggests",
  "enhances",
];

function listLines(pool: Pool, text: string, withDependencies: boolean | undefined): string[] {
  const names = new Names(pool);
  const solvables = pool.select(text, { by: ["name", "provides", "canonical", "file"] }).solvables();
  return solvables.flatMap((solvable) => {
    const head = `  - ${names.solvable(solvable)}`;
    if (!withDependencies) return head;
    const lists = DEPENDENCY_LISTS.flatMap((list) => {
      const deps = solvable
        .lookup(`solvable:${list}`)
        .flatMap((item) => ("value" in item ? `      ${item.value}` : []));
      return deps.length > 0 ? [`    solvable:${list}:`, ...deps] : [];
    });
    return [head, `    solvable:vendor: ${solvable.vendor || "<NULL>"}`, ...lists];
  });
}

async function blockReport({ solver, jobs, kinds }: TestcaseBlock, options: TestsolvOptions): Promise<string[]> {
  let solved: Solved = { solver, problems: solver.solve(jobs) };
  if (options.saveTo !== undefined) await saveTestcase(options.saveTo, solved, { kinds: kinds ?? [] });
  const taken = solved.problems.length > 0 ? (options.solutions ?? []) : [];
  let next = jobs;
  for (const { problem, solution } of taken) {
    const chosen = solved.problems[problem - 1]?.solutions()[solution - 1];
    if (chosen === undefined) throw invalidArgument(`There is no solution ${solution} of problem ${problem}`);
    next = chosen.apply(next);
  }
  if (taken.length > 0) solved = { solver, problems: solver.solve(next) };
  return [
    ...taken.map(({ problem, solution }) => `problem ${problem}: taking solution ${solution}`),
    ...(explanationLines(solved, options) ?? reportLines(solved)),
  ];
}

async function blockOutput(block: TestcaseBlock, options: TestsolvOptions): Promise<[readonly string[], boolean]> {
  const { list, results, listDependencies } = options;
  if (list !== undefined) return [listLines(block.solver.pool, list, listDependencies), false];
  if (results === undefined && block.expected === undefined) return [await blockReport(block, options), false];
  const { kinds, lines, differences } = runBlock(block);
  if (results === "lines") return [lines, false];
  if (results === "directive") return [lines.length > 0 ? [`result ${kinds} ${inlined(lines)}`] : [], false];
  return differences.length > 0 ? [["Results differ:", ...differences], true] : [[], false];
}

/**
 * Runs test case files and prints what libsolv's `testsolv` prints. Returns its exit status: 0, 1 if a result
 * differs, or 77 if a case needs what solvkit lacks. A file that cannot be read is an error.
 */
export async function testsolv(paths: readonly string[], options: TestsolvOptions): Promise<0 | 1 | 77> {
  let status: 0 | 1 = 0;
  let number = 0;
  try {
    for (const path of paths) {
      for (const block of await openTestcase(path, options)) {
        if (number > 0 || !block.isLast) options.write(`test ${++number}:\n`);
        const [lines, differs] = await blockOutput(block, options);
        if (lines.length > 0) options.write(`${lines.join("\n")}\n`);
        if (differs) status = 1;
      }
    }
  } catch (error) {
    if (!(error instanceof SolvkitError) || error.code !== "TESTCASE_UNSUPPORTED") throw error;
    options.onWarning?.(error.message);
    return 77;
  }
  return status;
}
