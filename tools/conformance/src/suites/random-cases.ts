import { type Check, ensure } from "../harness/check.js";
import { Testsolv } from "../random-cases/answers.js";
import { compareCases, saveDifference } from "../random-cases/compare.js";
import { generateCase } from "../random-cases/generate.js";

/** The share of each group that must print the same lines as testsolv. */
const GOALS = [
  { group: "solvable", what: "solvable cases", least: 0.995 },
  { group: "problems", what: "cases with problems", least: 0.95 },
] as const;

/** Seeded random test cases, run by solvkit and by libsolv's testsolv. */
export const checks: Check[] = [
  {
    name: "random cases print the same lines as testsolv",
    run({ quick, seed, scratch }) {
      const {
        SOLVKIT_CASES,
        SOLVKIT_RESULTS = "transaction,problems",
        SOLVKIT_DIFFERENCES,
        SOLVKIT_SHRINK,
      } = process.env;
      const length = Number(SOLVKIT_CASES ?? (quick ? 2000 : 10_000));
      const cases = Array.from({ length }, (_, number) => [...generateCase(seed, number), `result ${SOLVKIT_RESULTS}`]);
      const testsolv = new Testsolv(scratch());
      const outcomes = compareCases(testsolv, cases).map((outcome, number) => ({ ...outcome, number }));
      const groups = GOALS.map(({ group, what, least }) => {
        const members = outcomes.filter((outcome) => outcome.group === group);
        const differing = members.filter(({ differences }) => differences.length > 0);
        if (SOLVKIT_DIFFERENCES) {
          for (const { number } of differing.slice(0, Number(SOLVKIT_SHRINK ?? length))) {
            saveDifference(testsolv, cases[number], SOLVKIT_DIFFERENCES, number);
          }
        }
        const same = members.length - differing.length;
        const share = same / members.length;
        return { isMet: share >= least, figure: `${same} of ${members.length} ${what} (${(share * 100).toFixed(2)}%)` };
      });
      const unanswered = outcomes.filter(({ group }) => group === "unanswered").length;
      const newer = outcomes.filter(({ group }) => group === "newer").length;
      const figure = `${groups.map((group) => group.figure).join(" and ")} agree; ${newer} more differ after a step that is newer than 0.7.23; ${unanswered} were not compared`;
      ensure(groups.every(({ isMet }) => isMet) && unanswered <= length / 100, figure);
      return figure;
    },
  },
];
