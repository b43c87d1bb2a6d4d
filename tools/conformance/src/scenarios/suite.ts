import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { answerLines, formatScenario, type Scenario } from "@solvkit/scenarios";
import { agreement, type Check, type Context, ensure } from "../harness/check.js";
import { Random } from "../harness/random.js";
import { compare, DIFFERENCES, type Kind, type Outcome, recorded } from "./compare.js";
import { checkRecordedAnswers } from "./recorded.js";
import { shrink } from "./shrink.js";
import { type Tool, verbOf } from "./tool.js";
import { type Bench, withBench } from "./trial.js";

/** The least share of the scenarios that must match, meant differences aside. */
export interface Gates {
  readonly quick: number;
  readonly full: number;
}

const SAMPLES = { quick: 100, full: 2000 };
const MOST_SKIPPED = 0.02;
const SHOWN_NUMBERS = 12;

interface Result {
  readonly number: number;
  readonly scenario: Scenario;
  readonly outcome: Outcome;
}

/** Each scenario has random numbers of its own, so that any one can be made again alone. */
export function generated(tool: Tool, seed: number, number: number): Scenario {
  return tool.generate(new Random(seed * 1_000_003 + number));
}

async function saveDifference(bench: Bench, { number, scenario }: Result, folder: string): Promise<void> {
  const [small, outcome] = await shrink(bench, scenario);
  const ours = outcome.kind === "skipped" ? [] : answerLines(outcome.ours);
  const comments = ["solvkit answers:", ...ours.map((line) => `  ${line}`)];
  const text = formatScenario({ ...recorded(small, outcome), comments });
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, `${bench.tool.manager}-${outcome.kind}-${number}.scenario`), text);
}

/** A line for each label, the most frequent first, with the numbers of its first scenarios. */
function tally(results: readonly Result[], labelOf: (result: Result) => string): string[] {
  const groups = new Map<string, number[]>();
  for (const result of results) groups.set(labelOf(result), [...(groups.get(labelOf(result)) ?? []), result.number]);
  return [...groups]
    .sort(([, one], [, other]) => other.length - one.length)
    .map(([label, numbers]) => `${numbers.length} ${label}: ${numbers.slice(0, SHOWN_NUMBERS).join(" ")}`);
}

async function compareSample(bench: Bench, { quick, seed }: Context, gates: Gates): Promise<string> {
  const { SOLVKIT_CASES, SOLVKIT_DIFFERENCES, SOLVKIT_SHRINK } = process.env;
  const size = quick ? "quick" : "full";
  const length = Number(SOLVKIT_CASES ?? SAMPLES[size]);
  const results: Result[] = [];
  for (let number = 0; number < length; number++) {
    const scenario = generated(bench.tool, seed, number);
    results.push({ number, scenario, outcome: await compare(bench.tool, await bench.trial(scenario)) });
  }
  const of = (...kinds: (Kind | "skipped")[]): Result[] =>
    results.filter(({ outcome }) => kinds.includes(outcome.kind));
  const count = (kind: Kind | "skipped"): number => of(kind).length;
  const matches = of("same-plan", "both-refuse", "question").length;
  const differences = of(...DIFFERENCES);
  const share = matches / (matches + differences.length);
  const figure = [
    `${matches} of ${matches + differences.length} match (${(share * 100).toFixed(2)}%); ${count("skipped")} skipped`,
    `matches: ${count("same-plan")} plans, ${count("both-refuse")} refusals, ${count("question")} by the default answer to a question`,
    `meant, and counted apart: ${count("erasing")} where the tool erases unasked, ${count("search")} where its search gives up`,
    ...tally(differences, ({ outcome, scenario }) => `${outcome.kind}, ${verbOf(scenario.request)}`),
    ...tally(of("skipped"), ({ outcome }) => `skipped, ${"reason" in outcome && outcome.reason}`),
  ].join("\n");
  if (SOLVKIT_DIFFERENCES) {
    for (const result of differences.slice(0, Number(SOLVKIT_SHRINK ?? length))) {
      await saveDifference(bench, result, SOLVKIT_DIFFERENCES);
    }
  }
  ensure(share >= gates[size] && count("crash") === 0 && count("skipped") <= length * MOST_SKIPPED, figure);
  return figure;
}

async function checkSystems(bench: Bench, { quick, seed }: Context): Promise<string> {
  const length = quick ? 30 : 300;
  const broken: string[] = [];
  let exempt = 0;
  for (let number = 0; number < length; number++) {
    const trial = await bench.trial(generated(bench.tool, seed, number));
    if (bench.tool.mayBeBroken?.(trial.scenario)) exempt++;
    else if (!(await bench.tool.isConsistent(trial))) broken.push(`scenario ${number}`);
  }
  return agreement(length - exempt, broken, `systems are consistent; ${exempt} more are not meant to be`);
}

/** The checks that compare solvkit with one tool. */
export function scenarioChecks(tool: Tool, gates: Gates): Check[] {
  return [
    {
      name: `generated scenarios get ${tool.manager}'s answer`,
      run: (context) => withBench(tool, (bench) => compareSample(bench, context, gates)),
    },
    {
      name: "the installed systems that are made up have their dependencies met",
      run: (context) => withBench(tool, (bench) => checkSystems(bench, context)),
    },
    {
      name: `the checked-in answers are ${tool.manager}'s`,
      run: () => withBench(tool, checkRecordedAnswers),
    },
  ];
}
