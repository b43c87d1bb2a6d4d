import { refusal } from "../common/outcome.js";
import type { Reason } from "../manager.js";
import type { Build } from "./builds.js";
import type { DeadEnd } from "./chooser.js";
import { type Constraint, formatConstraint } from "./constraint.js";

export function labelOf({ name, solvable }: Build): string {
  return `${name} ${solvable.evr}`;
}

export function namesOf(builds: readonly Build[]): string[] {
  return [...new Set(builds.map(({ name }) => name))].sort();
}

/** A refusal that is apk's policy, with the ways out. */
export function explainDeadEnd(deadEnd: Exclude<DeadEnd, { kind: "conflict" }>): Reason {
  if (deadEnd.kind === "not-latest") {
    const summary = `Cannot take ${labelOf(deadEnd.latest)}, the newest version, because the world or what it needs rules it out.`;
    return refusal(summary, ["Accept a version that is not the best."]);
  }
  const { kind, name, holders, users } = deadEnd;
  const subject = users.length > 0 ? `${name}, which is needed by ${namesOf(users).join(", ")}` : name;
  if (kind === "unselected") {
    return refusal(
      `Cannot choose a provider of ${subject}: apk takes none that has neither a version nor a priority.`,
      namesOf(holders).map((provider) => `Install ${provider} as well.`),
    );
  }
  const requests = holders.flatMap((holder) => holder.tags.map((tag) => `Ask for ${holder.name}@${tag}.`));
  return refusal(`Cannot install ${subject}: only a tagged repository has one that fits.`, [...new Set(requests)]);
}

export function explainOwnRival(build: Build): Reason {
  const summary = `Cannot install ${labelOf(build)}: it holds one name in two versions, and so conflicts with itself.`;
  return refusal(summary, [`Do not ask for ${build.name}, or for what needs it.`]);
}

export function explainMissingTag(entry: Constraint): Reason {
  return refusal(`Cannot meet ${formatConstraint(entry)}: no repository has the tag @${entry.tag}.`, [
    `Add a repository as "@${entry.tag} URL".`,
    `Install ${entry.name} without the tag.`,
  ]);
}
