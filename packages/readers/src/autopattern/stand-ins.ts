import { knownId, lookupKeys, lookupValues, solvableOwner, writeValue } from "@solvkit/core/internal";
import type { Load } from "../common/load.js";

const COPIED = [knownId("solvable:summary"), knownId("solvable:description"), knownId("solvable:buildtime")];

/** Makes the solvables that stand in for packages, each name, version and architecture once. */
export class StandIns {
  private readonly load: Load;
  private taken: Set<string> | undefined;

  constructor(load: Load) {
    this.load = load;
  }

  /** Begins a stand-in for package `p`, with its texts and the attributes `keys`. Returns 0 if there is one already. */
  begin(p: number, name: string, evr: number, keys: readonly number[]): number {
    const { store, writer } = this.load;
    const { strings, solvables } = store;
    const nameId = strings.intern(name);
    const identity = `${nameId} ${evr} ${solvables.arch[p]}`;
    this.taken ??= this.existing();
    if (this.taken.has(identity)) return 0;
    this.taken.add(identity);
    const standIn = writer.beginSolvable();
    solvables.name[standIn] = nameId;
    solvables.evr[standIn] = evr;
    solvables.arch[standIn] = solvables.arch[p];
    solvables.vendor[standIn] = solvables.vendor[p];
    const owner = solvableOwner(store, p);
    const isTranslation = (key: number): boolean =>
      strings.startsWith(key, "solvable:summary:") || strings.startsWith(key, "solvable:description:");
    for (const key of [...COPIED, ...keys, ...(this.load.native ? lookupKeys(owner).filter(isTranslation) : [])]) {
      for (const value of lookupValues(store, owner, key, false)) writeValue(writer.area, standIn, key, value);
    }
    return standIn;
  }

  private existing(): Set<string> {
    const { store, writer } = this.load;
    const { name, evr, arch } = store.solvables;
    const isStandIn = (p: number): boolean =>
      store.strings.startsWith(name[p], "pattern:") || store.strings.startsWith(name[p], "product:");
    const standIns = store.solvableIds(writer.repo).filter(isStandIn);
    return new Set(standIns.map((p) => `${name[p]} ${evr[p]} ${arch[p]}`));
  }
}
