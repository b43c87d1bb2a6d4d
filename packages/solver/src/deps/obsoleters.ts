import { obsoletedBy } from "@solvkit/core/internal";
import type { SolveContext } from "../context.js";
import { poolFacts } from "../pool-facts.js";

function buildIndex({ store }: SolveContext): Map<number, number[]> {
  const { name } = store.solvables;
  const obsoleters = new Map<number, number[]>();
  for (const p of poolFacts(store).obsoleting) {
    if (!store.isInstallable(p)) continue;
    for (const victim of obsoletedBy(store, p)) {
      if (!store.isInstalled(victim) || name[victim] === name[p]) continue;
      const list = obsoleters.get(victim) ?? [];
      if (list.at(-1) !== p) list.push(p);
      obsoleters.set(victim, list);
    }
  }
  return obsoleters;
}

/** The installable packages of other names that obsolete an installed package, by number. */
export function obsoletersOf(context: SolveContext, installed: number): readonly number[] {
  const facts = poolFacts(context.store);
  facts.obsoleters ??= buildIndex(context);
  return facts.obsoleters.get(installed) ?? [];
}
