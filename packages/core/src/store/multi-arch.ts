import { knownId } from "../attributes/known-ids.js";
import { lookupStringId } from "../attributes/lookup.js";
import { SYSTEM_SOLVABLE } from "../columns/solvable-table.js";
import type { Store } from "./store.js";

const KEY_MULTIARCH = knownId("solvable:multiarch");

/** Debian's Multi-Arch rules, which apply under the native policy. */
export class MultiArch {
  /** Whether the pool holds packages of more than one architecture besides `all`. */
  readonly isMixed: boolean;
  private readonly store: Store;

  constructor(store: Store, isMixed: boolean) {
    this.store = store;
    this.isMixed = isMixed;
  }

  has(p: number, kind: "same" | "foreign" | "allowed"): boolean {
    const id = lookupStringId(this.store, p, KEY_MULTIARCH);
    return id !== 0 && id === this.store.strings.find(kind);
  }

  /** `all` counts as the machine's own architecture. */
  archOf(p: number): number {
    const { solvables, noarch, archs } = this.store;
    return solvables.arch[p] === noarch ? archs.primary : solvables.arch[p];
  }

  /** Whether two packages of one name are builds for different architectures that may be installed side by side. */
  coexist(p: number, q: number): boolean {
    return this.isMixed && this.archOf(p) !== this.archOf(q) && this.has(p, "same") && this.has(q, "same");
  }

  /** Whether `provider` can meet a dependency of `user` that names no architecture. */
  serves(provider: number, user: number): boolean {
    return provider === SYSTEM_SOLVABLE || this.archOf(provider) === this.archOf(user) || this.has(provider, "foreign");
  }
}
