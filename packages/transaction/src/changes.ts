import { OBSOLETES, obsoletedBy, type Store, sameNameReaches } from "@solvkit/core/internal";

const NO_PARTNERS: readonly number[] = [];

/** What comes and what goes, by solvable id, and which packages are partners because one replaces the other. */
export class Changes {
  readonly store: Store;
  /** The outgoing packages by number, then the new ones in decision order. */
  readonly steps: readonly number[];
  readonly outgoing: ReadonlySet<number>;
  readonly incoming: ReadonlySet<number>;
  readonly multiversion: ReadonlySet<number>;
  private readonly partners = new Map<number, number[]>();

  constructor(store: Store, install: readonly number[], erase: readonly number[], multiversion: readonly number[]) {
    const marker = store.strings.find("libsolv-self-destruct-pkg()");
    this.store = store;
    this.outgoing = new Set(erase.toSorted((a, b) => a - b));
    this.multiversion = new Set(multiversion);
    const incoming = new Set(install);
    if (marker !== 0) for (const p of store.index.list(marker)) incoming.delete(p);
    this.incoming = incoming;
    this.steps = [...this.outgoing, ...incoming];
    if (erase.length === 0) return;
    for (const p of incoming) this.link(p);
    for (const [p, partners] of this.partners) partners.sort((a, b) => this.comparePartners(p, a, b));
  }

  has(p: number): boolean {
    return this.incoming.has(p) || this.outgoing.has(p);
  }

  /** Best first. */
  partnersOf(p: number): readonly number[] {
    return this.partners.get(p) ?? NO_PARTNERS;
  }

  /** The best partner, or 0. */
  otherOf(p: number): number {
    return this.partners.get(p)?.[0] ?? 0;
  }

  private link(p: number): void {
    const { store, outgoing } = this;
    const { name, evr, arch } = store.solvables;
    const isMultiversion = this.multiversion.has(p);
    const replaced = store.index.list(name[p]).filter((q) => {
      if (!outgoing.has(q) || !sameNameReaches(store, p, q)) return false;
      return !isMultiversion || (name[p] === name[q] && evr[p] === evr[q] && arch[p] === arch[q]);
    });
    if (!isMultiversion && store.solvables.depStart(p, OBSOLETES) !== 0) {
      for (const q of obsoletedBy(store, p)) if (outgoing.has(q) && !replaced.includes(q)) replaced.push(q);
    }
    if (replaced.length > 0) this.partners.set(p, replaced);
    for (const q of replaced) {
      const replacers = this.partners.get(q);
      if (replacers) replacers.push(p);
      else this.partners.set(q, [p]);
    }
  }

  private comparePartners(p: number, a: number, b: number): number {
    const { store } = this;
    const { name, evr, arch } = store.solvables;
    return (
      Number(name[b] === name[p]) - Number(name[a] === name[p]) ||
      store.strings.compare(name[a], name[b]) ||
      store.compareEvr(evr[b], evr[a]) ||
      Number(arch[b] === arch[p]) - Number(arch[a] === arch[p]) ||
      a - b
    );
  }
}
