import { dropObsoleted, keepNewest, OBSOLETES, obsoleteReaches } from "@solvkit/core/internal";
import { obsoletersOf } from "../deps/obsoleters.js";
import type { RuleMaking } from "./rule-making.js";

/** The packages that obsolete an installed one through exactly `dep`, grouped by name. */
function partsOfSplit({ context }: RuleMaking, dep: number): number[][] {
  const { store, index } = context;
  const { solvables } = store;
  const parts = new Set<number>();
  for (const victim of index.list(dep)) {
    for (const p of store.isInstalled(victim) ? obsoletersOf(context, victim) : []) {
      if (solvables.depList(p, OBSOLETES).includes(dep) && obsoleteReaches(store, p, dep, victim)) parts.add(p);
    }
    // A newer version of the package itself may be one of the parts.
    for (const p of store.isInstalled(victim) ? context.namesakes(victim) : []) {
      if (
        !store.isInstalled(p) &&
        solvables.depList(p, OBSOLETES).includes(dep) &&
        obsoleteReaches(store, p, dep, victim)
      )
        parts.add(p);
    }
  }
  const leaders = dropObsoleted(store, keepNewest(store, [...parts]));
  return leaders.map((leader) => [...parts].filter((p) => solvables.name[p] === solvables.name[leader]));
}

/** Each part of a split package needs one of every other part: ¬part ∨ other₁ ∨ … */
export function addYumobsRules(making: RuleMaking): void {
  const { context, rules } = making;
  const { store, index } = context;
  const deps = new Set<number>();
  for (const victim of context.installed) {
    for (const p of obsoletersOf(context, victim)) {
      for (const dep of store.solvables.depList(p, OBSOLETES)) {
        if (index.list(dep).includes(victim) && obsoleteReaches(store, p, dep, victim)) deps.add(dep);
      }
    }
  }
  for (const dep of deps) {
    const groups = partsOfSplit(making, dep);
    for (const group of groups) {
      for (const p of group.filter((member) => !store.isInstalled(member))) {
        for (const other of groups) if (other !== group) rules.addSplit(dep, [-p, ...other]);
      }
    }
  }
}
