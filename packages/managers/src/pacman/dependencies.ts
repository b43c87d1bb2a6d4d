import type { Dep, Solvable } from "@solvkit/core";
import { PREREQ_MARKER, REQUIRES, storeOf } from "@solvkit/core/internal";
import type { Choices } from "./choices.js";
import type { Draft } from "./draft.js";
import type { Targets } from "./targets.js";

/** Takes the targets and what they need into a draft: depth first, in the order written, and never going back. */
export function takeTargets(draft: Draft, { adding, removing, replaced }: Targets, choices: Choices): void {
  const { incoming } = draft;
  const { pool } = draft.databases;
  const { solvables } = storeOf(pool);
  /** The dependencies that a package already taken meets. Most come up many times. */
  const met = new Set<number>();
  const leaving = new Set([...removing, ...[...replaced.values()].flat()]);
  const unwanted = new Set([...removing].map(({ name }) => name));
  const ranks = new Map([...adding.values()].map((target, rank) => [target, rank]));
  const rankOf = (solvable: Solvable): number => ranks.get(solvable) ?? 0;

  /** The package to take for a dependency, if one is needed and there is one. */
  function providerFor(owner: Solvable, dep: Dep): Solvable | undefined {
    const providers = pool.whatProvides(dep);
    if (providers.some((one) => incoming.get(one.name) === one)) {
      met.add(dep.id);
      return undefined;
    }
    // An installed package counts even if another dependency has just upgraded it. The last check finds that out.
    const serves = (one: Solvable): boolean =>
      one.isInstalled && !adding.has(one.name) && !leaving.has(one) && one.name !== owner.name;
    if (providers.some(serves)) return undefined;
    const [target] = providers.filter((one) => ranks.has(one)).sort((a, b) => rankOf(a) - rankOf(b));
    const isOpen = (one: Solvable): boolean =>
      !one.isInstalled && !incoming.has(one.name) && !unwanted.has(one.name) && !choices.isBarred(one);
    const provider = target ?? choices.best(dep, providers.filter(isOpen));
    // What the old system meets is left to the last check too.
    if (!provider && !providers.some((one) => one.isInstalled && !choices.isIgnored(one)))
      draft.obstacles.push({ kind: "unmet", owner, dep });
    return provider;
  }

  const pending: [owner: Solvable, dep: number][] = [];
  function take(solvable: Solvable | undefined): void {
    if (solvable === undefined || incoming.has(solvable.name)) return;
    incoming.set(solvable.name, solvable);
    for (const dep of solvables.depList(solvable.id, REQUIRES).toReversed()) pending.push([solvable, dep]);
  }
  for (const target of adding.values()) {
    take(target);
    for (let next = pending.pop(); next; next = pending.pop()) {
      const [owner, dep] = next;
      if (dep !== PREREQ_MARKER && !met.has(dep)) take(providerFor(owner, pool.depById(dep)));
    }
    const taken = incoming.get(target.name);
    if (taken !== target)
      draft.notes.push(`a dependency calls for ${target.name} ${taken?.evr} instead of ${target.evr}`);
  }
}
