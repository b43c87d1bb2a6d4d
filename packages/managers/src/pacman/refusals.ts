import type { Solvable } from "@solvkit/core";
import { refusal } from "../common/outcome.js";
import type { Reason } from "../manager.js";
import type { Choices } from "./choices.js";
import { servesInstalls } from "./databases.js";
import type { Draft, Obstacle } from "./draft.js";
import { labelOf } from "./targets.js";

type Of<Kind> = Extract<Obstacle, { kind: Kind }>;

function unignore({ name }: Solvable, choices: Choices): string {
  const isHeld = choices.databases.named(name).some((solvable) => choices.isHeld(solvable));
  return isHeld ? `Do not hold ${name}.` : `Take ${name} out of IgnorePkg or IgnoreGroup.`;
}

/** How to get a newer version of an installed package into the plan, if there is one. */
function upgrading(installed: Solvable, choices: Choices): string[] {
  const newer = choices.databases.named(installed.name).find(({ repo }) => servesInstalls(repo));
  if (newer === undefined || newer.compareVersion(installed) <= 0) return [];
  const isIgnored = choices.isIgnored(installed) || choices.isIgnored(newer);
  return [
    `Also install ${labelOf(newer)}.`,
    isIgnored ? unignore(newer, choices) : "Upgrade the whole system in the same request, with update --install.",
  ];
}

/** A change would break an installed package. */
function broken({ owner, dep }: Of<"unmet">, lost: Solvable, draft: Draft, choices: Choices): Reason {
  const successor = draft.incoming.get(lost.name);
  const needs = `${labelOf(owner)} needs ${dep}`;
  if (successor === undefined) {
    return refusal(`Cannot remove ${labelOf(lost)}, because ${needs}.`, [
      ...upgrading(owner, choices),
      `Also remove ${owner.name}.`,
    ]);
  }
  const summary = `Cannot replace ${labelOf(lost)} with ${successor.evr}, because ${needs}.`;
  return refusal(`${summary} Arch supports no partial upgrade.`, [
    ...upgrading(owner, choices),
    `Remove ${owner.name}, or rebuild it for ${labelOf(successor)}.`,
  ]);
}

/** A new package lacks something. */
function unmet({ owner, dep }: Of<"unmet">, draft: Draft, choices: Choices): Reason {
  const needs = `Cannot install ${labelOf(owner)}, because it needs ${dep}`;
  const providers = dep.pool.whatProvides(dep);
  const offered = providers.filter(({ isInstalled }) => !isInstalled);
  const instead = `Do not install ${owner.name}.`;
  const rival = providers.map(({ name }) => draft.incoming.get(name)).find(Boolean);
  if (rival) return refusal(`${needs}, and the plan has ${labelOf(rival)}.`, [instead]);
  const ignored = offered.find((solvable) => choices.isIgnored(solvable));
  if (ignored) {
    return refusal(`${needs}, and ${ignored.name} is ignored.`, [
      `Also install ${ignored.name}.`,
      unignore(ignored, choices),
    ]);
  }
  const barred = offered.find(({ repo }) => !servesInstalls(repo));
  if (barred) {
    const repo = barred.repo?.name;
    return refusal(`${needs}, and the Usage of ${repo} allows no installs.`, [`Also install ${repo}/${barred.name}.`]);
  }
  if (providers.length > 0) return refusal(`${needs}, and the plan leaves ${providers[0].name} out.`, [instead]);
  return refusal(`${needs}, which nothing provides.`, [instead, `Add a repository that provides ${dep}.`]);
}

function conflict({ incoming, other }: Of<"conflict">, choices: Choices): Reason {
  const [one, two] = [incoming, other].map(labelOf);
  if (!other.isInstalled) {
    const ways = [incoming, other].map(({ name }) => `Do without ${name}.`);
    return refusal(`Cannot install both ${one} and ${two}, because they conflict.`, ways);
  }
  return refusal(`Cannot install ${one}, because it conflicts with the installed ${two}.`, [
    ...upgrading(other, choices),
    `Remove ${other.name}, or let it go with --allow-erasing.`,
  ]);
}

function held({ solvable }: Of<"held">, choices: Choices): Reason {
  const [cause, way] = choices.isHeld(solvable)
    ? ["it is held", `Do not hold ${solvable.name}.`]
    : ["HoldPkg lists it", `Take ${solvable.name} out of HoldPkg, or pass --setopt HoldPkg=.`];
  return refusal(`Cannot remove ${labelOf(solvable)}, because ${cause}.`, [way]);
}

/** The obstacles of a draft in words, each once. */
export function refusalsOf(draft: Draft, choices: Choices): Reason[] {
  const reasons = draft.obstacles.map((obstacle) => {
    if (obstacle.kind === "conflict") return conflict(obstacle, choices);
    if (obstacle.kind === "held") return held(obstacle, choices);
    const { owner, lost } = obstacle;
    return owner.isInstalled && lost ? broken(obstacle, lost, draft, choices) : unmet(obstacle, draft, choices);
  });
  return [...new Map(reasons.map((reason) => [reason.explanation().summary, reason])).values()];
}
