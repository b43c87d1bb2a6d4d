import { findEntry, knownId, lookupIds, lookupStringId, solvableOwner } from "@solvkit/core/internal";
import type { SolveContext } from "../../context.js";
import { alternativesOf, conflictVictims, providersFor } from "../../deps/multi-arch.js";
import type { NativeChoice } from "./native-choice.js";

const KEY_PRIORITY = knownId("solvable:priority");
const KEY_ESSENTIAL = knownId("solvable:essential");
const KEY_REPLACES = knownId("solvable:replaces");

const PRIORITIES = ["required", "important", "standard", "optional", "extra"];
/** Each of these outweighs all before it together. */
const FOREIGN = PRIORITIES.length + 1;
const NOT_ESSENTIAL = FOREIGN * 2;

/** Lower is better: Essential, then the machine's own architecture, then Priority, where to have none comes first. */
function standing({ store, index }: SolveContext, p: number): number {
  const priority = PRIORITIES.indexOf(store.strings.text(lookupStringId(store, p, KEY_PRIORITY)));
  const isEssential = findEntry(store, solvableOwner(store, p), KEY_ESSENTIAL) !== undefined;
  const isForeign = index.multiArch?.isMixed && index.multiArch.archOf(p) !== store.archs.primary;
  return (isEssential ? 0 : NOT_ESSENTIAL) + (isForeign ? FOREIGN : 0) + priority + 1;
}

/** apt and dpkg. Multi-Arch is in `multi-arch.ts`. */
export const debian: NativeChoice = {
  compareProviders(context, name, a, b) {
    const names = context.store.solvables.name;
    // Of equals, apt takes the name that its lists mention last for the first time, and ids are given in that order.
    return (
      Number(names[b] === name) - Number(names[a] === name) ||
      standing(context, a) - standing(context, b) ||
      names[b] - names[a]
    );
  },

  /** An update does not bring back a recommends that the user has done without. */
  weakDepsOf(context, p, list) {
    const { store } = context;
    const namesIn = (dep: number): number[] =>
      alternativesOf(store, dep).map((alternative) => store.rels.nameOf(alternative));
    const deps = store.solvables.depList(p, list);
    const old = context.installed.length > 0 ? context.namesakes(p).find((q) => store.isInstalled(q)) : undefined;
    if (old === undefined || old === p) return deps;
    const declined = store.solvables
      .depList(old, list)
      .filter((dep) => !context.index.listAt(providersFor(store, old, dep)).some((q) => store.isInstalled(q)));
    const declinedNames = new Set(declined.flatMap(namesIn));
    return deps.filter((dep) => !namesIn(dep).some((name) => declinedNames.has(name)));
  },

  /** Conflicts together with Replaces says which of two packages gives way. */
  takesOver(context, p, installed) {
    return lookupIds(context.store, p, KEY_REPLACES).some((dep) =>
      conflictVictims(context.store, p, dep).includes(installed),
    );
  },
};
