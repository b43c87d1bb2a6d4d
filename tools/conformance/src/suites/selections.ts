import { type Check, ensure, skips } from "../harness/check.js";
import { Testsolv } from "../random-cases/answers.js";
import { compareCases, saveDifference, UNANSWERED } from "../random-cases/compare.js";
import { generateSelectionCase } from "../selections/generate.js";

/** The share of cases that must print the same lines as testsolv. */
const GOAL = 0.998;
const SHOWN_DIFFERENCES = 10;

/** Seeded random selections, made by solvkit and by libsolv's testsolv. */
export const checks: Check[] = [
  {
    name: "random selections give the same jobs as testsolv",
    run({ quick, seed, scratch }) {
      const { SOLVKIT_CASES, SOLVKIT_DIFFERENCES, SOLVKIT_SHRINK } = process.env;
      const length = Number(SOLVKIT_CASES ?? (quick ? 2000 : 20_000));
      const cases = Array.from({ length }, (_, number) => generateSelectionCase(seed, number));
      const testsolv = new Testsolv(scratch());
      const compared = compareCases(testsolv, cases)
        .map((outcome, number) => ({ ...outcome, number }))
        .filter(({ group }) => group !== "unanswered");
      ensure(compared.length >= length * 0.99, `Only ${compared.length} of ${length} cases were compared`);
      const differing = compared.filter(({ differences }) => differences.length > 0);
      if (SOLVKIT_DIFFERENCES) {
        for (const { number } of differing.slice(0, Number(SOLVKIT_SHRINK ?? length))) {
          saveDifference(testsolv, cases[number], SOLVKIT_DIFFERENCES, number);
        }
      }
      const selecting = compared.filter(({ expected }) => expected.length > 0).length;
      const differences = differing.map(({ number, differences }) => `case ${number}: ${differences.join(" ")}`);
      const same = compared.length - differing.length;
      const figure = `${same} of ${compared.length} cases agree; ${selecting} select something${skips(length - compared.length, UNANSWERED)}`;
      ensure(same >= compared.length * GOAL, [figure, ...differences.slice(0, SHOWN_DIFFERENCES)].join("\n"));
      return figure;
    },
  },
];
