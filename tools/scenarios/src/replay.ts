import { type Resolution, resolve, type Solvable, SolvkitError } from "solvkit";
import { type Answer, labelOf, planOf, type Scenario } from "./scenario.js";

function label({ name, evr, arch }: Solvable): string {
  return labelOf({ name, version: evr, arch });
}

/** A resolution in the terms of a scenario. */
export function answerOf(resolution: Resolution, onRemark?: (text: string) => void): Answer {
  for (const note of resolution.notes) onRemark?.(note);
  if (!resolution.ok) {
    for (const problem of resolution.problems) onRemark?.(problem.explain());
    return { refused: resolution.unknown[0]?.message.split("\n")[0] ?? "" };
  }
  const { steps } = resolution;
  const added = steps.filter(({ action }) => action !== "erase").map((step) => step.package);
  const removed = steps.flatMap((step) => (step.action === "erase" ? [step.package] : step.replaces));
  return planOf(added.map(label), removed.map(label));
}

/** solvkit's answer on the scenario's root. `onRemark` gets its warnings, notes and explanations. */
export async function ownAnswer(scenario: Scenario, root: string, onRemark?: (text: string) => void): Promise<Answer> {
  const { manager, archs, request } = scenario;
  const options = {
    root,
    manager,
    arch: archs.join(":"),
    offline: true,
    cache: false,
    onWarning: onRemark ?? (() => {}),
  };
  try {
    return answerOf(await resolve({ ...options, ...request }), onRemark);
  } catch (error) {
    if (!(error instanceof SolvkitError)) throw error;
    return { refused: `${error.code}: ${error.message.split("\n")[0].replaceAll(root, "")}` };
  }
}
