import { readdirSync, readFileSync } from "node:fs";
import { isSameAnswer, parseScenario } from "@solvkit/scenarios";
import { agreement } from "../harness/check.js";
import { compare } from "./compare.js";
import type { Bench } from "./trial.js";

/** Asks the tool again about each checked-in scenario, so that no answer or meant difference is only claimed. */
export async function checkRecordedAnswers(bench: Bench): Promise<string> {
  const folder = new URL(`../../../../packages/managers/src/${bench.tool.manager}/scenarios/`, import.meta.url);
  const names = readdirSync(folder).filter((name) => name.endsWith(".scenario"));
  const wrong: string[] = [];
  const skipped: string[] = [];
  for (const name of names) {
    const scenario = parseScenario(readFileSync(new URL(name, folder), "utf8"), name);
    const { answer, meant } = scenario;
    const outcome = await compare(bench.tool, await bench.trial(scenario));
    if (outcome.kind === "skipped") skipped.push(`${name} is skipped: ${outcome.reason}`);
    else if (!answer || !isSameAnswer(answer, outcome.theirs)) wrong.push(`${name}: the tool answers otherwise`);
    else if (meant && meant.kind !== outcome.kind) wrong.push(`${name}: this is ${outcome.kind}, not ${meant.kind}`);
  }
  const figure = agreement(names.length - skipped.length, wrong, "answers are confirmed");
  return [`${figure}; ${skipped.length} skipped`, ...skipped].join("\n");
}
