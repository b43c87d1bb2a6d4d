import { type Check, ensure, skips } from "../harness/check.js";
import { Testsolv } from "../random-cases/answers.js";
import { compareCases, hasThrown, saveDifference, UNANSWERED } from "../random-cases/compare.js";
import { generateCase } from "../random-cases/generate.js";
import { LISTED_SEED, NEWER_CASES } from "../random-cases/newer-cases.js";

const RESULTS = "transaction,problems";

/** The share of each group that must print the same lines as testsolv: that of docs/conformance.md. */
const GOALS = [
  { group: "solvable", what: "solvable cases", least: 5898 / 5904 },
  { group: "problems", what: "cases with problems", least: 4016 / 4043 },
] as const;

/** For other seeds and kinds of result, where no list takes out the cases that a later libsolv answers otherwise. */
const UNLISTED_GOAL = 0.98;

/** Seeded random test cases, run by solvkit and by libsolv's testsolv. */
export const checks: Check[] = [
  {
    name: "random cases print the same lines as testsolv",
    run({ quick, seed, scratch }) {
      const { SOLVKIT_CASES, SOLVKIT_RESULTS = RESULTS, SOLVKIT_DIFFERENCES, SOLVKIT_SHRINK } = process.env;
      const length = Number(SOLVKIT_CASES ?? (quick ? 2000 : 10_000));
      const cases = Array.from({ length }, (_, number) => [...generateCase(seed, number), `result ${SOLVKIT_RESULTS}`]);
      const testsolv = new Testsolv(scratch());
      const outcomes = compareCases(testsolv, cases).map((outcome, number) => ({ ...outcome, number }));
      const hasList = seed === LISTED_SEED && SOLVKIT_RESULTS === RESULTS;
      const listed = new Set(hasList ? Object.values(NEWER_CASES).flat() : []);
      const groups = GOALS.map(({ group, what, least }) => {
        const members = outcomes.filter((outcome) => outcome.group === group && !listed.has(outcome.number));
        const differing = members.filter(({ differences }) => differences.length > 0).map(({ number }) => number);
        if (SOLVKIT_DIFFERENCES) {
          for (const number of differing.slice(0, Number(SOLVKIT_SHRINK ?? length))) {
            saveDifference(testsolv, cases[number], SOLVKIT_DIFFERENCES, number);
          }
        }
        const same = members.length - differing.length;
        const isMet = same / members.length >= (hasList ? least : UNLISTED_GOAL);
        const faults = isMet ? [] : [`too many ${what} differ: ${differing.join(" ")}`];
        return { faults, figure: `${same} of ${members.length} ${what}` };
      });
      const newer = outcomes.filter(({ number }) => listed.has(number));
      const unanswered = outcomes.filter(({ group }) => group === "unanswered").length;
      const faults = [
        ...groups.flatMap((group) => group.faults),
        ...newer.flatMap(({ number, differences }) =>
          differences.length > 0 ? [] : `case ${number} is listed, but does not differ`,
        ),
        ...outcomes.filter(hasThrown).map(({ number }) => `solvkit throws in case ${number}`),
      ];
      const figure = `${groups.map((group) => group.figure).join(" and ")} agree; ${newer.length} more are listed as following a later libsolv${skips(unanswered, UNANSWERED)}`;
      ensure(faults.length === 0 && unanswered <= length / 1000, [figure, ...faults].join("\n"));
      return figure;
    },
  },
];
