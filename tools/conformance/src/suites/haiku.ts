import { asHaiku, asRpm, compatCase, orderCase, withCompat } from "../haiku/generate.js";
import { agreement, type Check, type Context, ensure, skips } from "../harness/check.js";
import { Random } from "../harness/random.js";
import { Testsolv } from "../random-cases/answers.js";
import { compareCases, saveDifference, UNANSWERED } from "../random-cases/compare.js";
import { generateCase } from "../random-cases/generate.js";
import { generateSelectionCase } from "../selections/generate.js";

type Lines = readonly string[];

/** With `twinOf`, a difference counts only if the case's twin agrees: the other suites count the rest. */
function compareAll({ scratch }: Context, title: string, cases: readonly Lines[], twinOf?: typeof asRpm): string {
  const { SOLVKIT_DIFFERENCES, SOLVKIT_SHRINK } = process.env;
  const testsolv = new Testsolv(scratch());
  const outcomes = compareCases(testsolv, cases).map((outcome, number) => ({ ...outcome, number }));
  const unanswered = outcomes.filter(({ group }) => group === "unanswered").length;
  ensure(unanswered <= cases.length / 100, `${cases.length} cases${skips(unanswered, UNANSWERED)}`);
  const differing = outcomes.filter(({ differences }) => differences.length > 0);
  const own = differing.filter(
    ({ number }) => !twinOf || compareCases(testsolv, [twinOf(cases[number])])[0].differences.length === 0,
  );
  if (SOLVKIT_DIFFERENCES) {
    for (const { number } of own.slice(0, Number(SOLVKIT_SHRINK ?? own.length))) {
      saveDifference(testsolv, cases[number], `${SOLVKIT_DIFFERENCES}/${title}`, number);
    }
  }
  const general = differing.length - own.length;
  const lines = own.map(({ number, differences }) => `case ${number}: ${differences.join(" ").slice(0, 200)}`);
  const what = `cases agree${skips(general, "they differ under rpm too")}${skips(unanswered, UNANSWERED)}`;
  return agreement(cases.length - unanswered - general, lines, what);
}

function casesOf({ quick, seed }: Context, make: (random: Random, number: number) => Lines): Lines[] {
  const random = new Random(seed);
  const length = Number(process.env.SOLVKIT_CASES ?? (quick ? 1000 : 10_000));
  return Array.from({ length }, (_, number) => make(random, number));
}

/** The distribution type `haiku` against testsolv's. */
export const checks: Check[] = [
  {
    name: "versions are in testsolv's order",
    run: (context) => compareAll(context, "order", casesOf(context, orderCase)),
  },
  {
    name: "compatibility versions meet the requirements that they meet in testsolv",
    run: (context) => compareAll(context, "compat", casesOf(context, compatCase)),
  },
  {
    name: "random selections give the same jobs as testsolv",
    run(context) {
      const cases = casesOf(context, (_, number) => generateSelectionCase(context.seed, number, "haiku"));
      return compareAll(context, "selections", cases, asRpm);
    },
  },
  {
    name: "random solver cases print the same lines as testsolv",
    run(context) {
      const cases = casesOf(context, (random, number) => [
        ...asHaiku(withCompat(random, generateCase(context.seed, number))),
        "result transaction,problems",
      ]);
      return compareAll(context, "solver", cases, asRpm);
    },
  },
];
