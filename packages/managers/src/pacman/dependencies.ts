import type { Dep, Solvable } from "@solvkit/core";
import type { Choices } from "./choices.js";
import { servesInstalls } from "./databases.js";
import type { Draft } from "./draft.js";
import type { Targets } from "./targets.js";

/** Takes the targets and what they need into a draft: depth first, in the order written, and never going back. */
export function takeTargets(draft: Draft, { adding, removing, replaced }: Targets, choices: Choices): void {
  const { incoming } = draft;
  const leaving = new Set([...removing, ...[...replaced.values()].flat()]);
  const unwanted = new Set([...removing].map(({ name }) => name));
  const ranks = new Map([...adding.values()].map((target, rank) => [target, rank]));
  const rankOf = (solvable: Solvable): number => ranks.get(solvable) ?? 0;

  /** The package to take for a dependency, if one is needed and there is one. */
  function providerFor(owner: Solvable, dep: Dep): Solvable | undefined {
    const providers = dep.pool.whatProvides(dep);
    // An installed package counts even if another dependency has just upgraded it. The last check finds that out.
    const serves = (one: Solvable): boolean =>
      one.isInstalled ? !adding.has(one.name) && !leaving.has(one) && one.name !== owner.name : draft.has(one);
    if (providers.some(serves)) return undefined;
    const [target] = providers.filter((one) => ranks.has(one)).sort((a, b) => rankOf(a) - rankOf(b));
    const isOpen = (one: Solvable): boolean =>
      !one.isInstalled && !incoming.has(one.name) && !unwanted.has(one.name) && servesInstalls(one.repo);
    const provider =
      target ??
      choices.best(
        dep,
        providers.filter((one) => isOpen(one) && !choices.isIgnored(one)),
      );
    // What the old system meets is left to the last check too.
    if (!provider && !providers.some((one) => one.isInstalled && !choices.isIgnored(one)))
      draft.obstacles.push({ kind: "unmet", owner, dep });
    return provider;
  }

  const pending: [owner: Solvable, dep: Dep][] = [];
  function take(solvable: Solvable | undefined): void {
    if (solvable === undefined || incoming.has(solvable.name)) return;
    incoming.set(solvable.name, solvable);
    for (const dep of solvable.lookupDeps("solvable:requires").reverse()) pending.push([solvable, dep]);
  }
  for (const target of adding.values()) {
    take(target);
    for (let next = pending.pop(); next; next = pending.pop()) take(providerFor(...next));
    const taken = incoming.get(target.name);
    if (taken !== target)
      draft.notes.push(`a dependency calls for ${target.name} ${taken?.evr} instead of ${target.evr}`);
  }
}
