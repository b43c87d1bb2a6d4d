import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { compareResults } from "@solvkit/testcase";
import { ownAnswer, type Testsolv, THROWN, usesNewerBehaviour } from "./answers.js";
import { shrink } from "./shrink.js";

/** How the two answers to one case relate. */
export interface Outcome {
  /** By testsolv's answer; `unanswered` if it crashed or the case has a bad line; `newer` if they differ where libsolv has changed since. */
  readonly group: "solvable" | "problems" | "unanswered" | "newer";
  readonly expected: readonly string[];
  readonly differences: readonly string[];
}

function textOf(lines: readonly string[]): string {
  return `${lines.join("\n")}\n`;
}

/** Runs each case on both sides. */
export function compareCases(testsolv: Testsolv, cases: readonly (readonly string[])[]): Outcome[] {
  const texts = cases.map(textOf);
  return testsolv.answers(texts).map((expected, at) => {
    const actual = expected && ownAnswer(texts[at]);
    if (!expected || !actual) return { group: "unanswered", expected: [], differences: [] };
    const group = expected.some((line) => line.startsWith("problem ")) ? "problems" : "solvable";
    const differences = compareResults(expected, actual);
    const isExcused = differences.length > 0 && !actual[0]?.startsWith(THROWN) && usesNewerBehaviour(texts[at]);
    return { group: isExcused ? "newer" : group, expected, differences };
  });
}

function kindOf({ group, differences }: Outcome): string {
  if (differences.length === 0) return "same";
  return differences.some((line) => line.startsWith(`+${THROWN}`)) ? "thrown" : group;
}

/** Shrinks a case that differs, and saves it with testsolv's lines as the expected ones. Its last line is `result`. */
export function saveDifference(testsolv: Testsolv, lines: readonly string[], folder: string, number: number): void {
  const kind = kindOf(compareCases(testsolv, [lines])[0]);
  const small = shrink(lines, (cases) => compareCases(testsolv, cases).map((outcome) => kindOf(outcome) === kind));
  const [{ expected, differences }] = compareCases(testsolv, [small]);
  const saved = [
    ...small.slice(0, -1),
    `${small.at(-1)} <inline>`,
    ...expected.map((line) => `#>${line}`),
    "",
    ...differences.map((line) => `# ${line}`),
  ];
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, `${kind}-${number}.t`), textOf(saved));
}
