import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { compareResults } from "@solvkit/testcase";
import { ownAnswer, type Testsolv, THROWN } from "./answers.js";
import { shrink } from "./shrink.js";

/** How the two answers to one case relate. */
export interface Outcome {
  /** By testsolv's answer; `unanswered` if it crashed or the case has a bad line. */
  readonly group: "solvable" | "problems" | "unanswered";
  readonly expected: readonly string[];
  readonly differences: readonly string[];
}

/** Why a case is in the group `unanswered`. */
export const UNANSWERED = "testsolv crashes, or solvkit warns of a line";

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
    return { group, expected, differences: compareResults(expected, actual) };
  });
}

export function hasThrown({ differences }: Outcome): boolean {
  return differences.some((line) => line.startsWith(`+${THROWN}`));
}

function kindOf(outcome: Outcome): string {
  if (outcome.differences.length === 0) return "same";
  return hasThrown(outcome) ? "thrown" : outcome.group;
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
