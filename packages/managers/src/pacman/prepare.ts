import type { Solvable } from "@solvkit/core";
import type { Request } from "../manager.js";
import type { Choices } from "./choices.js";
import { settleAmongIncoming, settleWithInstalled } from "./conflicts.js";
import { takeTargets } from "./dependencies.js";
import { Draft } from "./draft.js";
import { removeDependents, removeOrphans, removeUnneeded } from "./removal.js";
import type { Targets } from "./targets.js";

/** The removals of `pacman -R`, which `HoldPkg` is about. A conflict or a replacement is none of them. */
function remove(draft: Draft, { removing }: Targets, choices: Choices, request: Request): Solvable[] {
  const isLoose = (solvable: Solvable): boolean => request.isAutomatic(solvable) && !choices.isHeld(solvable);
  const named = request.allowErasing && removing.size > 0 ? removeDependents(draft, removing) : [...removing];
  const unneeded = request.cleanDeps ? removeUnneeded(draft, [...draft.removed], isLoose) : [];
  return [...named, ...unneeded, ...(request.autoremove ? removeOrphans(draft, isLoose) : [])];
}

/** The transaction that pacman makes of some targets, with whatever stands in its way. */
export function prepareDraft(targets: Targets, choices: Choices, request: Request): Draft {
  const draft = new Draft(choices.databases);
  for (const solvable of targets.removing) draft.removed.add(solvable);
  takeTargets(draft, targets, choices);
  const taken = draft.incoming.size;
  settleAmongIncoming(draft);
  for (const [replacer, olds] of targets.replaced) {
    if (draft.has(replacer)) for (const old of olds) draft.removed.add(old);
  }
  settleWithInstalled(draft, request.allowErasing);
  for (const solvable of remove(draft, targets, choices, request)) {
    if (choices.rules.isProtected(solvable) || choices.isHeld(solvable))
      draft.obstacles.push({ kind: "held", solvable });
  }
  // A dependency that has been met can fail only if some package has left since.
  if (draft.obstacles.length === 0 && (draft.incoming.size < taken || draft.outgoing().length > 0)) {
    for (const owner of [...draft.incoming.values(), ...draft.kept()]) draft.obstacles.push(...draft.unmetOf(owner));
  }
  return draft;
}
