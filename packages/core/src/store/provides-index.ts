import { ARCH_ANY, ARCH_NOSRC, ARCH_SRC, NAMESPACE_OTHERPROVIDERS } from "../attributes/known-ids.js";
import { groupBy } from "../columns/group-by.js";
import { growInts } from "../columns/grow.js";
import { type IntList, readList } from "../columns/int-list.js";
import { PROVIDES } from "../columns/solvable-table.js";
import { matchName, rangesOverlap } from "../deps/match.js";
import {
  isComparison,
  REL_AND,
  REL_ARCH,
  REL_ELSE,
  REL_FILECONFLICT,
  REL_IF,
  REL_KIND,
  REL_MULTIARCH,
  REL_NAMESPACE,
  REL_OR,
  REL_UNLESS,
  REL_WITH,
  REL_WITHOUT,
} from "../deps/operators.js";
import { findFileOwners, hasFileListStubs, loadFileLists } from "./file-provides.js";
import { MultiArch } from "./multi-arch.js";
import type { Store } from "./store.js";

/** The offsets of the empty list and of the list that holds only the system. */
export const NO_PROVIDERS = 1;
export const SYSTEM_PROVIDES = 2;

function sortedUnion(ids: readonly number[]): number[] {
  return [...new Set(ids)].sort((a, b) => a - b);
}

/**
 * Who provides what. The providers of a dependency are a sorted list in `data`, ended by a zero. Lists of names are
 * built at once, those of relations when first asked for. `via` runs beside the name lists and holds the provides
 * entry that put each package there, or 0 if there are several.
 */
export class ProvidesIndex {
  readonly data: IntList;
  readonly via: Int32Array;
  /** By string id. Negative for a path whose owners are still to be looked for in file lists. */
  nameOffsets: Int32Array;
  /** The architectures of the providers, other than noarch. */
  readonly archs: readonly number[];
  /** Set for Debian under the native policy. */
  readonly multiArch: MultiArch | undefined;
  /** Whether paths that no package depends on are looked for in file lists too. */
  readonly searchesFiles: boolean;
  /** By negated relation id; 0 until computed. */
  relOffsets: Int32Array;
  private readonly internedLists = new Map<string, number>();
  private byName: Map<number, number[]> | undefined;
  private readonly bareProvideMeetsVersions: boolean;
  private readonly store: Store;

  constructor(store: Store, nameOffsets: Int32Array, data: IntList, via: Int32Array, archs: readonly number[]) {
    this.store = store;
    this.nameOffsets = nameOffsets;
    this.data = data;
    this.via = via;
    this.archs = archs;
    this.relOffsets = new Int32Array(store.rels.count);
    this.multiArch = store.dialect.hasMultiArch
      ? new MultiArch(store, archs.length > 1 && store.archs.text !== undefined)
      : undefined;
    this.searchesFiles = store.policy === "native" || store.flags.addFileProvidesFiltered;
    this.bareProvideMeetsVersions = store.dialect.bareProvideMeetsVersions;
  }

  /** Where the providers of `dep` start in `data.items`. The call may replace `data.items`, so read it afterwards. */
  offset(dep: number): number {
    if (dep >= 0) {
      const offset = dep < this.nameOffsets.length ? this.nameOffsets[dep] : 0;
      return offset > 0 ? offset : this.resolveName(dep);
    }
    const offset = -dep < this.relOffsets.length ? this.relOffsets[-dep] : 0;
    return offset > 0 ? offset : this.resolveRelation(dep);
  }

  /** A copy of the provider list. */
  list(dep: number): number[] {
    return this.listAt(this.offset(dep));
  }

  listAt(offset: number): number[] {
    return readList(this.data.items, offset);
  }

  /** Every solvable of this name, by number, whether or not it counts as a provider. */
  named(name: number): readonly number[] {
    const { store } = this;
    this.byName ??= groupBy(store.solvableIds(), (p) => store.solvables.name[p]);
    return this.byName.get(name) ?? [];
  }

  /** Stores a list of packages and returns its offset. */
  addList(ids: readonly number[]): number {
    if (ids.length === 0) return NO_PROVIDERS;
    const offset = this.data.length;
    for (const id of ids) this.data.push(id);
    this.data.push(0);
    return offset;
  }

  /** As {@link addList}, but a list that was stored this way before is used again, so repeated solves add nothing. */
  internList(ids: readonly number[]): number {
    const key = ids.join();
    const offset = this.internedLists.get(key) ?? this.addList(ids);
    this.internedLists.set(key, offset);
    return offset;
  }

  /** Forgets the lists of relations, which may rest on what a namespace callback said. */
  forgetRelations(): void {
    this.relOffsets.fill(0);
  }

  private resolveName(name: number): number {
    if (name >= this.nameOffsets.length) this.nameOffsets = growInts(this.nameOffsets, name + 1);
    if (this.nameOffsets[name] === 0) {
      const isOpen = this.searchesFiles && this.store.strings.startsWith(name, "/");
      this.nameOffsets[name] = isOpen ? -NO_PROVIDERS : NO_PROVIDERS;
    }
    if (this.nameOffsets[name] < 0) this.resolveOpenPaths();
    if (this.nameOffsets[name] < 0) {
      loadFileLists(this.store);
      this.resolveOpenPaths();
    }
    return Math.abs(this.nameOffsets[name]);
  }

  /** One pass over the file lists serves all open paths. Those without an owner stay open while more can be loaded. */
  private resolveOpenPaths(): void {
    const { store, nameOffsets } = this;
    const paths: number[] = [];
    for (let id = 0; id < nameOffsets.length; id++) if (nameOffsets[id] < 0) paths.push(id);
    const owners = findFileOwners(store, paths);
    const mayLoadMore = hasFileListStubs(store);
    for (const path of paths) {
      const found = (owners.get(path) ?? []).filter((p) => store.isProvider(p));
      const all = sortedUnion([...readList(this.data.items, -nameOffsets[path]), ...found]);
      if (all.length > 0 || !mayLoadMore) nameOffsets[path] = this.addList(all);
    }
  }

  private resolveRelation(dep: number): number {
    const offset = isComparison(this.store.rels.op(dep)) ? this.resolveComparison(dep) : this.resolveOperator(dep);
    if (-dep >= this.relOffsets.length) this.relOffsets = growInts(this.relOffsets, this.store.rels.count);
    this.relOffsets[-dep] = offset;
    return offset;
  }

  private resolveComparison(dep: number): number {
    const { store, data, via } = this;
    const name = store.rels.nameOf(dep);
    const all = this.offset(store.rels.left(dep));
    const start = data.length;
    let at = all;
    for (let p = data.items[at]; p !== 0; p = data.items[++at]) {
      const entry = at < via.length ? via[at] : 0;
      if (entry !== 0 ? this.entryMeets(entry, dep) : this.packageMeets(p, name, dep)) data.push(p);
    }
    const found = data.length - start;
    if (found === 0) return store.strings.startsWith(name, "rpmlib(") ? SYSTEM_PROVIDES : NO_PROVIDERS;
    if (found === at - all) {
      data.length = start;
      return all;
    }
    data.push(0);
    return start;
  }

  private entryMeets(entry: number, dep: number): boolean {
    const { rels } = this.store;
    if (entry >= 0) return this.bareProvideMeetsVersions;
    return rangesOverlap(this.store, rels.op(entry), rels.right(entry), rels.op(dep), rels.right(dep));
  }

  /** Whether a provider of `name` also meets `dep`, a comparison on that name. */
  packageMeets(p: number, name: number, dep: number): boolean {
    const { solvables, rels } = this.store;
    const deps = solvables.deps.items;
    let at = solvables.depStart(p, PROVIDES);
    if (at === 0 || this.store.isSource(p)) return matchName(this.store, p, dep);
    for (; deps[at] !== 0; at++) {
      if (rels.nameOf(deps[at]) === name && this.entryMeets(deps[at], dep)) return true;
    }
    return false;
  }

  private resolveOperator(dep: number): number {
    const { rels, solvables, strings } = this.store;
    const left = rels.left(dep);
    const right = rels.right(dep);
    const op = rels.op(dep);
    switch (op) {
      case REL_AND:
      case REL_OR:
        return this.resolveChain(dep, op);
      case REL_IF:
      case REL_UNLESS:
        if (!rels.is(right, REL_ELSE)) return this.offset(left);
        return this.addList(sortedUnion([...this.list(left), ...this.list(rels.right(right))]));
      case REL_WITH:
      case REL_WITHOUT: {
        const others = new Set(this.list(right));
        return this.filter(left, (p) => others.has(p) === (op === REL_WITH));
      }
      case REL_NAMESPACE:
        if (left === NAMESPACE_OTHERPROVIDERS) return this.offset(right);
        return this.addList(
          sortedUnion(this.store.namespaceProviders.get(dep) ?? this.store.hooks.namespace?.(left, right) ?? []),
        );
      case REL_ARCH:
        if (right === ARCH_SRC || right === ARCH_NOSRC) return this.resolveSources(dep);
        return this.filter(
          left,
          (p) =>
            solvables.arch[p] === right || this.multiArch?.providedArchs(p, rels.nameOf(left)).includes(right) === true,
        );
      case REL_MULTIARCH:
        if (right !== ARCH_ANY) return NO_PROVIDERS;
        return this.filter(left, (p) => this.multiArch?.reachesAll(p, "allowed") ?? true);
      case REL_KIND: {
        const kind = strings.text(rels.nameOf(left));
        return this.filter(right, (p) => (/^([a-z]+):/.exec(strings.text(solvables.name[p]))?.[1] ?? "") === kind);
      }
      case REL_FILECONFLICT:
        return this.filter(left, (p) => solvables.depList(p, PROVIDES).includes(dep));
      default:
        return NO_PROVIDERS;
    }
  }

  private resolveChain(dep: number, op: number): number {
    const { rels } = this.store;
    const found: number[] = [];
    for (let rest = dep, more = true; more; ) {
      more = rels.is(rest, op);
      for (const p of this.list(more ? rels.left(rest) : rest)) found.push(p);
      if (more) rest = rels.right(rest);
    }
    return this.addList(sortedUnion(found));
  }

  private resolveSources(dep: number): number {
    const { store } = this;
    const isListed = (p: number): boolean =>
      store.flags.whatProvidesWithDisabled ? !store.repoOf(p)?.disabled : !store.isDisabled(p);
    return this.addList(this.named(store.rels.nameOf(dep)).filter((p) => matchName(store, p, dep) && isListed(p)));
  }

  private filter(dep: number, keep: (p: number) => boolean): number {
    const all = this.list(dep);
    const kept = all.filter(keep);
    return kept.length === all.length ? this.offset(dep) : this.addList(kept);
  }
}
