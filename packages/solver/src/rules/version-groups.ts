import { groupBy, isComparison } from "@solvkit/core/internal";
import type { SolveContext } from "../context.js";
import type { JobDigest } from "../request/request.js";
import type { Engine } from "../sat/engine.js";

/** From this many versions of one name on, their pairwise exclusions would outnumber all other rules. */
const LARGE_GROUP = 128;

/** Hands the versions of a name that has very many to the engine as one at-most-one group. */
export class VersionGroups {
  private readonly context: SolveContext;
  private readonly request: JobDigest;
  private readonly engine: Engine;
  /** By member: the first member of its group. */
  private readonly leaders = new Map<number, number>();
  private readonly groupedNames = new Set<number>();
  private readonly outsiders = new Map<string, readonly number[]>();

  constructor(context: SolveContext, request: JobDigest, engine: Engine) {
    this.context = context;
    this.request = request;
    this.engine = engine;
  }

  /** The providers of `dep`, less those that share a group with `p`. */
  rivals(p: number, dep: number): readonly number[] {
    const { index, store } = this.context;
    const name = store.solvables.name[p];
    if (!this.groupedNames.has(name) && this.hasManyProviders(name)) this.group(p);
    const leader = this.leaders.get(p);
    if (leader === undefined) return index.list(dep);
    // Versions that each obsolete all older ones would otherwise each get a list of thousands.
    if (dep < 0 && isComparison(store.rels.op(dep)) && store.rels.left(dep) === name)
      return this.rivals(p, name).filter((q) => index.packageMeets(q, name, dep));
    const key = `${leader} ${dep}`;
    const outsiders = this.outsiders.get(key) ?? index.list(dep).filter((q) => this.leaders.get(q) !== leader);
    this.outsiders.set(key, outsiders);
    return outsiders;
  }

  private hasManyProviders(name: number): boolean {
    const { index } = this.context;
    const start = index.offset(name);
    let count = 0;
    while (count < LARGE_GROUP && index.data.items[start + count] !== 0) count++;
    return count === LARGE_GROUP;
  }

  private group(p: number): void {
    const { store, index } = this.context;
    const { name, arch } = store.solvables;
    const archMatters = store.flags.implicitObsoleteUsesColors || index.multiArch?.isMixed;
    const plain = this.context.namesakes(p).filter((q) => !store.isInstalled(q) && !this.request.multiversion.has(q));
    const groups = groupBy(plain, (q) => (archMatters ? arch[q] : 0));
    this.groupedNames.add(name[p]);
    for (const members of groups.values()) {
      if (members.length < LARGE_GROUP) continue;
      for (const member of members) this.leaders.set(member, members[0]);
      this.engine.addGroup(members);
    }
  }
}
