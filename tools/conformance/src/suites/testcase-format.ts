import { readTestcase, reportLines, resultLines, type Solved, writeTestcase } from "@solvkit/testcase";
import { agreement, type Check, type Context, skips } from "../harness/check.js";
import { Random } from "../harness/random.js";
import { ownAnswer, Testsolv } from "../random-cases/answers.js";
import { generateCase } from "../random-cases/generate.js";

function solve(text: string): Solved {
  const [{ solver, jobs }] = readTestcase(text);
  return { solver, problems: solver.solve(jobs) };
}

function randomCases({ quick, seed }: Context): string[] {
  return Array.from({ length: quick ? 300 : 3000 }, (_, number) => `${generateCase(seed, number).join("\n")}\n`);
}

type Lines = readonly string[] | undefined;

/** Compares the cases for which both sides have lines. */
function compare(ours: readonly Lines[], theirs: readonly Lines[], what: string, whySkipped: string): string {
  const pairs = ours.flatMap((own, number) => (own && theirs[number] ? [{ own, other: theirs[number], number }] : []));
  const differences = pairs.flatMap(({ own, other, number }) => {
    const at = [...own, undefined].findIndex((line, index) => line !== other[index]);
    return at < 0 ? [] : `case ${number}: ${JSON.stringify(own[at])} in place of ${JSON.stringify(other[at])}`;
  });
  return agreement(pairs.length, differences, what + skips(ours.length - pairs.length, whySkipped));
}

const STRINGS = [
  "a",
  "b:any",
  "lib(x)",
  "((",
  "x y",
  "namespace:n",
  "namespace:n(v)",
  "<1",
  "[",
  "\\",
  "!",
  "1-2",
  "any",
];
const OPERATORS =
  `= < >= <> <=> & & | | + - . <IF> <UNLESS> <ELSE> <NAMESPACE> <MULTIARCH> <FILECONFLICT> <KIND>`.split(" ");

function genidLines(random: Random, depth: number): string[] {
  if (depth === 0 || random.chance(0.25))
    return [random.chance(0.05) ? "genid null" : `genid lit ${random.pick(STRINGS)}`];
  return [...genidLines(random, depth - 1), ...genidLines(random, depth - 1), `genid op ${random.pick(OPERATORS)}`];
}

/** The format itself, as testsolv reads and writes it. */
export const checks: Check[] = [
  {
    name: "testsolv answers a saved solve as it answers the original",
    run(context) {
      const originals = randomCases(context);
      const saved = originals.map((text) => writeTestcase(solve(text)));
      const testsolv = new Testsolv(context.scratch());
      return compare(testsolv.answers(saved), testsolv.answers(originals), "saved cases agree", "testsolv crashes");
    },
  },
  {
    name: "the report of a transaction is testsolv's",
    run(context) {
      const texts = randomCases(context);
      const results = new Testsolv(context.scratch()).answers(texts);
      const reports = texts.map(solve).map((solved, at) => {
        const isComparable = solved.problems.length === 0 && `${resultLines(solved)}` === `${results[at]}`;
        return isComparable ? reportLines(solved) : undefined;
      });
      const failing = results.filter((lines) => lines?.some((line) => line.startsWith("problem "))).length;
      const whySkipped = `${failing} have problems and so no report, and in the others the transactions differ`;
      return compare(reports, new Testsolv(context.scratch(), []).answers(texts), "reports agree", whySkipped);
    },
  },
  {
    name: "random dependencies are spelled and read back as by testsolv",
    run({ quick, seed, scratch }) {
      const random = new Random(seed);
      const texts = Array.from(
        { length: quick ? 500 : 5000 },
        () => `${genidLines(random, 3).join("\n")}\nresult genid\n`,
      );
      return compare(
        texts.map((text) => ownAnswer(text)),
        new Testsolv(scratch()).answers(texts),
        "dependencies agree",
        "testsolv crashes, or solvkit warns of the line",
      );
    },
  },
];
