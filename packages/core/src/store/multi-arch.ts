import { knownId } from "../attributes/known-ids.js";
import { lookupStringId } from "../attributes/lookup.js";
import { PROVIDES, SYSTEM_SOLVABLE } from "../columns/solvable-table.js";
import { isComparison, REL_ARCH } from "../deps/operators.js";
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

  /** Whether a package serves every architecture in this way. One of an architecture that is not configured does not. */
  reachesAll(p: number, kind: "foreign" | "allowed"): boolean {
    return this.has(p, kind) && this.store.archs.accepts(this.store.solvables.arch[p]);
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

  /** Whether `provider` can meet a dependency of `user` on `name`, which names no architecture. */
  serves(provider: number, user: number, name: number = this.store.solvables.name[provider]): boolean {
    if (provider === SYSTEM_SOLVABLE) return true;
    const archs = this.providedArchs(provider, name);
    return (
      archs.includes(this.archOf(user)) ||
      (this.reachesAll(provider, "foreign") && archs.includes(this.archOf(provider)))
    );
  }

  /** The architectures for which a package provides a name: its own, unless it says `Provides: name:arch`. */
  providedArchs(p: number, name: number): number[] {
    const { solvables, rels } = this.store;
    const archs = solvables.depList(p, PROVIDES).flatMap((entry) => {
      const bare = entry < 0 && isComparison(rels.op(entry)) ? rels.left(entry) : entry;
      if (rels.nameOf(bare) !== name) return [];
      return rels.is(bare, REL_ARCH) ? rels.right(bare) : this.archOf(p);
    });
    return archs.length > 0 ? archs : [this.archOf(p)];
  }
}
