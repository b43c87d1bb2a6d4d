import {
  ENHANCES,
  findLink,
  type IntList,
  RECOMMENDS,
  SCORE_NOARCH,
  SUGGESTS,
  SUPPLEMENTS,
  SYSTEM_SOLVABLE,
} from "@solvkit/core/internal";
import type { SolveContext } from "../context.js";
import { couldBeMet } from "../deps/fulfilment.js";
import { isRich, toCnf } from "../deps/rich.js";
import { poolFacts } from "../pool-facts.js";
import type { JobDigest } from "../request/request.js";
import type { Engine } from "../sat/engine.js";
import type { Workspace } from "../sat/workspace.js";
import { PackageRules, type RuleSink } from "./package-rules.js";
import type { Origin } from "./rule-kinds.js";
import { RuleSorter } from "./rule-sorter.js";
import { VersionGroups } from "./version-groups.js";

/**
 * Which dependencies make a package reachable besides requires. libsolv follows all. A package that is only suggested
 * is never chosen, so leaving it out changes no plan unless its architecture counts against another's.
 */
export type Breadth = "requires" | "recommends" | "suggests";

/** Finds the packages that a request can reach, and makes their rules. */
export class Reach implements RuleSink {
  readonly sorter: RuleSorter;
  private readonly reached: Int32Array;
  private readonly queue: IntList;
  private done = 0;
  private readonly context: SolveContext;

  private readonly rules: PackageRules;
  private readonly breadth: Breadth;

  constructor(context: SolveContext, request: JobDigest, engine: Engine, workspace: Workspace, breadth: Breadth) {
    const packages = context.store.solvables.count;
    this.context = context;

    this.breadth = breadth;
    this.reached = workspace.zeros("reached", packages);
    this.reached[SYSTEM_SOLVABLE] = 1;
    this.queue = workspace.list("reachQueue");
    this.sorter = new RuleSorter(workspace, context.index, packages);
    this.rules = new PackageRules(context, request, this, new VersionGroups(context, request, engine));
  }

  has(p: number): boolean {
    return this.reached[p] !== 0;
  }

  /** The reached packages, by number. */
  packages(): Int32Array {
    return this.queue.view().sort();
  }

  add(p: number): void {
    if (this.reached[p] !== 0) return;
    this.reached[p] = 1;
    this.queue.push(p);
  }

  /** Follows all dependencies of what was added, including the reverse ones. */
  close(): void {
    const { store } = this.context;
    const facts = poolFacts(store);
    this.drain();
    for (let before = -1; before !== this.done; ) {
      before = this.done;
      for (const p of facts.linked)
        if (!this.has(p) && store.isInstallable(p) && findLink(store, p)?.real.some((q) => this.has(q))) this.add(p);
      this.drain();
      if (this.breadth !== "requires") this.addReverse(facts.supplementing, SUPPLEMENTS);
      if (this.breadth === "suggests") this.addReverse(facts.enhancing, ENHANCES);
    }
  }

  requirement(origin: Origin, p: number, _dep: number, offset: number): void {
    const providers = this.context.index.data.items;
    const first = providers[offset];
    this.sorter.add(p, first, first === 0 ? 0 : offset + 1, origin === "pkgRecommends");
    this.add(p);
    for (let at = offset; providers[at] !== 0; at++) this.add(providers[at]);
  }

  exclusion(_origin: Origin, p: number, _dep: number, other: number): void {
    if (other === SYSTEM_SOLVABLE) this.sorter.add(p, 0, 0, false);
    else this.sorter.add(Math.max(p, other), -Math.min(p, other), 0, false);
  }

  clause(origin: Origin, _p: number, _dep: number, literals: readonly number[]): void {
    this.sorter.add(
      -literals[0],
      literals[1] ?? 0,
      this.context.index.internList(literals.slice(2)),
      origin === "pkgRecommends",
    );
    for (const literal of literals) if (literal > 0) this.add(literal);
  }

  private drain(): void {
    const { store, monitor } = this.context;
    while (this.done < this.queue.length) {
      const p = this.queue.items[this.done++];
      monitor.tick();
      this.rules.add(p);
      if (store.flags.implicitObsoleteUsesColors) this.addBetterTwins(p);
      if (this.breadth !== "requires") this.addProviders(p, RECOMMENDS);
      if (this.breadth === "suggests") this.addProviders(p, SUGGESTS);
    }
  }

  private addProviders(p: number, list: number): void {
    const { store, index } = this.context;
    const deps = store.solvables.deps.items;
    for (let entry = store.solvables.depStart(p, list); deps[entry] !== 0; entry++) {
      const dep = deps[entry];
      for (let at = index.offset(dep); index.data.items[at] !== 0; at++) this.add(index.data.items[at]);
      // The condition of a rich recommends is reached too.
      if (list !== RECOMMENDS || !isRich(store, dep)) continue;
      for (const literal of toCnf(store, dep).flat()) if (literal > 0) this.add(literal);
    }
  }

  private addBetterTwins(p: number): void {
    const { archs, solvables } = this.context.store;
    const score = archs.score(solvables.arch[p]);
    for (const twin of this.context.namesakes(p)) {
      const twinScore = archs.score(solvables.arch[twin]);
      if (solvables.evr[twin] === solvables.evr[p] && twinScore > SCORE_NOARCH && twinScore < score) this.add(twin);
    }
  }

  private addReverse(packages: readonly number[], list: number): void {
    const { context } = this;
    const { store } = context;
    const isReached = (p: number): boolean => this.has(p);
    const isMet = (dep: number): boolean => couldBeMet(context, dep, isReached);
    for (const p of packages) {
      if (this.has(p) || !store.solvables.depList(p, list).some(isMet) || !store.isInstallable(p)) continue;
      this.add(p);
      this.drain();
    }
  }
}
