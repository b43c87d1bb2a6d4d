import { AttributeArea } from "../attributes/area.js";
import { ID_EMPTY, PREREQ_MARKER } from "../attributes/known-ids.js";
import { growInts } from "../columns/grow.js";
import { IntList } from "../columns/int-list.js";
import { DEP_LISTS, PROVIDES, REQUIRES } from "../columns/solvable-table.js";
import { REL_EQ } from "../deps/operators.js";
import type { RepoRecord, Store } from "./store.js";

/** For {@link RepoWriter.addDep}: pre-requires, which end up in the requires list after its marker. */
export const PRE_REQUIRES = DEP_LISTS;

/** How {@link RepoWriter.endSolvable} completes a package. */
export interface EndOptions {
  /** Append `name = evr` to the provides, unless it is a source package. Default true. */
  readonly selfProvide?: boolean;
  /** Keep repeated entries, as libsolv does for rpm headers. Default false. */
  readonly keepRepeats?: boolean;
}

/** A set of dependencies that is emptied in one step: each holds the number of the last list that had it. */
class SeenDeps {
  private stamps: Int32Array = new Int32Array(1024);
  private stamp = 0;

  clear(): void {
    this.stamp++;
  }

  /** Returns whether the dependency is new. */
  add(dep: number): boolean {
    const slot = dep < 0 ? -dep * 2 + 1 : dep * 2;
    if (slot >= this.stamps.length) this.stamps = growInts(this.stamps, slot + 1);
    const isNew = this.stamps[slot] !== this.stamp;
    this.stamps[slot] = this.stamp;
    return isNew;
  }
}

/** Up to this length, searching a list costs less than the cache misses of {@link SeenDeps}. */
const SHORT_LIST = 24;

/** It is as large as the pool, so all loads share one. */
const SEEN = new WeakMap<Store, SeenDeps>();

/**
 * One load into a repository, all or nothing: after `abort()` the pool answers as it did before.
 * For each package call `beginSolvable()`, fill `store.solvables`' columns and `area`, call `addDep()`, and end with
 * `endSolvable()`. The columns are replaced as they grow, so do not hold them across `beginSolvable()`.
 */
export class RepoWriter {
  readonly store: Store;
  readonly repo: RepoRecord;
  /** This load's attributes. They may also extend the repository's older solvables. */
  readonly area: AttributeArea;
  /** The dependencies added since the last `endSolvable()`, by list. */
  readonly pending: readonly IntList[] = Array.from({ length: DEP_LISTS + 1 }, () => new IntList());
  private readonly added = new IntList();
  private readonly undo: (() => void)[] = [];
  private readonly seen: SeenDeps;

  constructor(store: Store, repo: RepoRecord) {
    this.store = store;
    this.repo = repo;
    this.seen = SEEN.get(store) ?? new SeenDeps();
    SEEN.set(store, this.seen);
    this.area = new AttributeArea(repo.size > 0 ? repo.start : store.solvables.count);
    repo.areas.push(this.area);
  }

  /** The solvables that this load has added. */
  get solvables(): Int32Array {
    return this.added.view();
  }

  beginSolvable(): number {
    const p = this.store.addSolvable(this.repo);
    this.added.push(p);
    return p;
  }

  addDep(list: number, dep: number): void {
    this.pending[list].push(dep);
  }

  /** Stores the pending dependencies. A missing version becomes empty and a missing architecture noarch. */
  endSolvable(p: number, options?: EndOptions): void {
    const { solvables, rels } = this.store;
    solvables.evr[p] ||= ID_EMPTY;
    solvables.arch[p] ||= this.store.noarch;
    if (options?.selfProvide !== false && solvables.name[p] !== 0 && !this.store.isSource(p)) {
      this.addDep(PROVIDES, rels.intern(solvables.name[p], REL_EQ, solvables.evr[p]));
    }
    const keepRepeats = options?.keepRepeats === true;
    for (let list = 0; list < DEP_LISTS; list++) {
      const hasPreRequires = list === REQUIRES && this.pending[PRE_REQUIRES].length > 0;
      if (this.pending[list].length === 0 && !hasPreRequires) continue;
      solvables.depStarts[p * DEP_LISTS + list] = solvables.deps.length;
      if (!hasPreRequires && !keepRepeats && this.pending[list].length <= SHORT_LIST) {
        this.flushShort(this.pending[list]);
        continue;
      }
      this.seen.clear();
      // An entry of both kinds is a pre-require only.
      if (hasPreRequires) for (const dep of this.pending[PRE_REQUIRES].view()) this.seen.add(dep);
      this.flush(this.pending[list], keepRepeats);
      if (hasPreRequires) {
        solvables.deps.push(PREREQ_MARKER);
        this.seen.clear();
        this.flush(this.pending[PRE_REQUIRES], keepRepeats);
      }
      solvables.deps.push(0);
    }
  }

  /** Drops the solvable that was begun last, with its pending dependencies. */
  dropSolvable(): void {
    for (const list of this.pending) list.length = 0;
    const p = this.added.items[--this.added.length];
    const { solvables } = this.store;
    this.store.removeSolvable(p);
    if (p !== solvables.count - 1) return;
    // The number is used again, so that later packages are numbered as if this one had never been there.
    solvables.count--;
    this.repo.end = p;
    if (this.area.head(p) !== 0) this.area.heads[p - this.area.firstSolvable] = 0;
  }

  /** Replaces a list of a finished solvable, in a way that `abort()` takes back. */
  setDepList(p: number, list: number, deps: readonly number[]): void {
    const { solvables } = this.store;
    const before = solvables.depStart(p, list);
    this.undo.push(() => {
      solvables.depStarts[p * DEP_LISTS + list] = before;
    });
    solvables.setDepList(p, list, deps);
  }

  commit(): void {
    if (this.area.length === 1) this.dropArea();
    if (this.added.length > 0 || this.undo.length > 0 || this.area.hasFiles) this.store.packagesChanged();
  }

  abort(): void {
    for (const takeBack of this.undo.splice(0).reverse()) takeBack();
    // The index may have been built while the load was under way.
    if (this.added.length > 0) this.store.packagesChanged();
    while (this.added.length > 0) this.dropSolvable();
    this.dropArea();
  }

  private dropArea(): void {
    this.repo.areas = this.repo.areas.filter((area) => area !== this.area);
  }

  /** Stores a whole list without repeats, and its closing zero. */
  private flushShort(list: IntList): void {
    const target = this.store.solvables.deps;
    const items = target.reserve(list.length + 1);
    const start = target.length;
    let to = start;
    for (let at = 0; at < list.length; at++) {
      const dep = list.items[at];
      let known = start;
      while (known < to && items[known] !== dep) known++;
      if (known === to && dep !== 0) items[to++] = dep;
    }
    items[to] = 0;
    target.length = to + 1;
    list.length = 0;
  }

  private flush(list: IntList, keepRepeats: boolean): void {
    const target = this.store.solvables.deps;
    const items = target.reserve(list.length);
    let to = target.length;
    for (let at = 0; at < list.length; at++) {
      const dep = list.items[at];
      if (dep !== 0 && (keepRepeats || this.seen.add(dep))) items[to++] = dep;
    }
    target.length = to;
    list.length = 0;
  }
}
