import { type Answer, changesOf, isSameAnswer, labelOf, type MeantKind, type Scenario } from "@solvkit/scenarios";
import { specsOf, type Tool } from "./tool.js";
import type { Trial } from "./trial.js";

export const DIFFERENCES = ["other-plan", "only-solvkit-refuses", "only-tool-refuses", "crash"] as const;

/** How the two answers to one scenario relate. With `question` they are equal, by the tool's default answer. */
export type Kind = "same-plan" | "both-refuse" | MeantKind | (typeof DIFFERENCES)[number];

export type Outcome =
  | { readonly kind: Kind; readonly theirs: Answer; readonly ours: Answer }
  | { readonly kind: "skipped"; readonly reason: string };

/** Whether a SPEC names a package, as far as names and `*` tell. */
function isNamed(name: string, spec: string): boolean {
  const pattern = spec.split(/[\s<=>:/]/)[0].replace(/[.+?^${}()|[\]\\]/g, "\\$&");
  return new RegExp(`^${pattern.replaceAll("*", ".*")}$`).test(name) || spec.startsWith(`${name}.`);
}

/** Whether a package goes that is neither named nor replaced. */
function erasesUnasked(tool: Tool, { repositories, request }: Scenario, answer: Answer): boolean {
  const added = new Set(changesOf(answer, "+").map(labelOf));
  const coming = repositories.flatMap(({ packages }) => packages).filter((pkg) => added.has(labelOf(pkg)));
  const replaced = new Set(coming.flatMap((pkg) => [pkg.name, ...tool.replacedBy(pkg)]));
  const specs = specsOf(request, "remove");
  return changesOf(answer, "-").some(({ name }) => !replaced.has(name) && !specs.some((spec) => isNamed(name, spec)));
}

/** Which meant difference this is, if any. It is told from the answers and from further runs, never from a log. */
async function meantKind(tool: Tool, trial: Trial, theirs: Answer, ours: Answer): Promise<MeantKind | undefined> {
  const { scenario } = trial;
  const { request } = scenario;
  const mayErase = request.allowErasing || request.autoremove;
  const isSound = async (): Promise<boolean> =>
    (mayErase || request.cleanDeps || !erasesUnasked(tool, scenario, ours)) && !!(await tool.allows?.(trial, ours));
  if ("refused" in theirs) return (await isSound()) ? "search" : undefined;
  if (mayErase || !erasesUnasked(tool, scenario, theirs)) return undefined;
  // With cleanDeps, only what goes without it too is erased unasked.
  if (request.cleanDeps) {
    const reply = await tool.ask(trial.with({ ...request, cleanDeps: undefined }));
    if (!("answer" in reply) || !erasesUnasked(tool, scenario, reply.answer)) return undefined;
  }
  if (!isSameAnswer(await trial.with({ ...request, allowErasing: true }).own(), theirs)) return undefined;
  return "refused" in ours || (await isSound()) ? "erasing" : undefined;
}

/** Asks the tool and solvkit. */
export async function compare(tool: Tool, trial: Trial): Promise<Outcome> {
  const reply = await tool.ask(trial);
  if ("skipped" in reply) return { kind: "skipped", reason: reply.skipped };
  const theirs = reply.answer;
  let ours: Answer;
  try {
    ours = await trial.own();
  } catch (error) {
    return { kind: "crash", theirs, ours: { refused: String(error).split("\n")[0] } };
  }
  if (isSameAnswer(ours, theirs)) {
    return { kind: reply.asked ? "question" : "refused" in theirs ? "both-refuse" : "same-plan", theirs, ours };
  }
  const plain = "refused" in theirs ? "only-tool-refuses" : "refused" in ours ? "only-solvkit-refuses" : "other-plan";
  return { kind: (await meantKind(tool, trial, theirs, ours)) ?? plain, theirs, ours };
}

/** The scenario with the tool's answer, and with solvkit's if that differs on purpose. */
export function recorded(scenario: Scenario, outcome: Outcome): Scenario {
  if (outcome.kind === "skipped") return scenario;
  const { kind, theirs, ours } = outcome;
  const meant = kind === "erasing" || kind === "search" ? { kind, answer: ours } : undefined;
  return { ...scenario, answer: theirs, meant };
}
