import { type AttributeArea, META_HANDLE } from "../attributes/area.js";
import type { AttributeKey } from "../attributes/keys.js";
import { ID_EMPTY, knownId, PREREQ_MARKER } from "../attributes/known-ids.js";
import { lookupValues, solvableOwner } from "../attributes/lookup.js";
import { copyAttributes } from "../attributes/write-value.js";
import { DEP_LISTS, PROVIDES, REQUIRES } from "../columns/solvable-table.js";
import { REL_EQ } from "../deps/operators.js";
import { invalidArgument } from "../errors.js";
import { RepoWriter } from "../store/repo-writer.js";
import type { RepoRecord, Store } from "../store/store.js";
import { Dataiterator, type SearchOptions } from "./dataiterator.js";
import { Datapos } from "./datapos.js";
import { type Dep, depIdIn } from "./dep.js";
import { INSPECT, RECORDS, type RepoId, recordOf, storeOf } from "./handles.js";
import type { Pool } from "./pool.js";
import { Repodata } from "./repodata.js";
import type { Solvable } from "./solvable.js";

/** In the order of the dependency lists, and then the part of the requires that follows the marker. */
const LISTS = [
  "provides",
  "obsoletes",
  "conflicts",
  "requires",
  "recommends",
  "suggests",
  "supplements",
  "enhances",
  "preRequires",
] as const;

/** A package to add by hand. Dependencies given as text go through `pool.parseDep()`. */
export interface SolvableInit {
  readonly name: string;
  readonly evr?: string;
  /** Default: the distribution's noarch. */
  readonly arch?: string;
  readonly vendor?: string;
  /** Besides `name = evr`, which every binary package provides. */
  readonly provides?: readonly (Dep | string)[];
  readonly requires?: readonly (Dep | string)[];
  readonly preRequires?: readonly (Dep | string)[];
  readonly conflicts?: readonly (Dep | string)[];
  readonly obsoletes?: readonly (Dep | string)[];
  readonly recommends?: readonly (Dep | string)[];
  readonly suggests?: readonly (Dep | string)[];
  readonly supplements?: readonly (Dep | string)[];
  readonly enhances?: readonly (Dep | string)[];
}

/** A group of packages from one source. Get one from `pool.addRepo()`. */
export class Repo {
  readonly pool: Pool;
  readonly id: RepoId;
  /** Attributes of the repository itself, such as `repository:timestamp`. */
  readonly meta: Datapos;
  readonly #record: RepoRecord;
  readonly #store: Store;
  readonly #repodata = new WeakMap<AttributeArea, Repodata>();

  /** @internal */
  constructor(pool: Pool, record: RepoRecord) {
    this.pool = pool;
    this.id = record.id as RepoId;
    this.meta = new Datapos(pool, { repo: record, handle: META_HANDLE });
    this.#record = record;
    this.#store = storeOf(pool);
    RECORDS.set(this, record);
  }

  get name(): string {
    return this.#record.name;
  }

  set name(name: string) {
    this.#record.name = name;
  }

  /** Packages of a higher priority are chosen even over newer ones. Default 0. */
  get priority(): number {
    return this.#record.priority;
  }

  set priority(priority: number) {
    this.#record.priority = priority;
    this.#store.revision++;
  }

  /** Decides between equal versions in repositories of one priority. Default 0. */
  get subpriority(): number {
    return this.#record.subpriority;
  }

  set subpriority(subpriority: number) {
    this.#record.subpriority = subpriority;
    this.#store.revision++;
  }

  /** The packages of a disabled repository provide nothing and are never installed. */
  get disabled(): boolean {
    return this.#record.disabled;
  }

  set disabled(disabled: boolean) {
    this.#record.disabled = disabled;
    this.#store.settingsChanged();
  }

  /** The number of solvables. */
  get size(): number {
    return this.#record.size;
  }

  /** The attribute areas, oldest first. */
  get repodata(): Repodata[] {
    return this.#record.areas.map((area) => this.repodataOf(area));
  }

  /** The solvables, in load order. */
  solvables(): Solvable[] {
    return this.#store.solvableIds(this.#record).map((p) => this.pool.solvable(p));
  }

  addSolvable(init: SolvableInit): Solvable {
    const store = this.#store;
    const { strings, solvables, rels } = store;
    const lists = LISTS.map((field) => new Set(init[field]?.map((dep) => depIdIn(this.pool, dep))));
    if (!init.name) throw invalidArgument("A solvable needs a name");
    checkInPool(this);
    const p = store.addSolvable(this.#record);
    for (const column of ["name", "evr", "arch", "vendor"] as const) {
      const text = init[column];
      if (text) solvables[column][p] = strings.intern(text);
    }
    solvables.evr[p] ||= ID_EMPTY;
    solvables.arch[p] ||= store.noarch;
    if (!store.isSource(p)) lists[PROVIDES].add(rels.intern(solvables.name[p], REL_EQ, solvables.evr[p]));
    const [early] = lists.splice(DEP_LISTS);
    for (const dep of early) lists[REQUIRES].delete(dep);
    for (const [list, deps] of lists.entries())
      solvables.setDepList(
        p,
        list,
        list === REQUIRES && early.size > 0 ? [...deps, PREREQ_MARKER, ...early] : [...deps],
      );
    store.packagesChanged();
    return this.pool.solvable(p);
  }

  /** A new area to store attributes in. */
  addRepodata(): Repodata {
    return this.repodataOf(this.#addArea());
  }

  /** An area that is not loaded yet: the first look-up of one of `keys` calls `pool.loadCallback` with it. */
  addStub(keys: readonly AttributeKey[]): Repodata {
    const area = this.#addArea();
    area.stubKeys = keys.map((key) => this.#store.strings.intern(key));
    this.#store.packagesChanged();
    return this.repodataOf(area);
  }

  /** Adds a stub for each entry of the metadata's `repository:external`. */
  createStubs(): Repodata[] {
    const entries = lookupValues(
      this.#store,
      { repo: this.#record, handle: META_HANDLE },
      knownId("repository:external"),
    );
    return entries.flatMap((entry) => {
      if (entry.type !== "struct") return [];
      const promised = new Datapos(this.pool, { repo: this.#record, ...entry }).lookupIdArray("repository:keys");
      const stub = this.addStub(promised.map(String).filter((key) => !key.startsWith("repokey:type:")));
      copyAttributes(entry.area, entry.handle, this.#record.areas[this.#record.areas.length - 1], META_HANDLE);
      return [stub];
    });
  }

  /** Searches the attributes of the solvables; `meta.search()` searches the repository's own. */
  search(options: SearchOptions = {}): Dataiterator {
    const store = this.#store;
    return new Dataiterator(
      this.pool,
      () => store.solvableIds(this.#record).map((p) => solvableOwner(store, p)),
      options,
    );
  }

  /** Removes all solvables and attributes. Their numbers are not used again. */
  clear(): void {
    for (const p of this.#store.solvableIds(this.#record)) this.#store.removeSolvable(p);
    Object.assign(this.#record, { areas: [], start: 0, end: 0 });
    this.#store.packagesChanged();
  }

  toString(): string {
    return this.name || `Repo#${this.id}`;
  }

  toJSON(): string {
    return this.toString();
  }

  /** @internal */
  [INSPECT](): string {
    return `Repo(${this}, ${this.size} solvables)`;
  }

  /** @internal */
  repodataOf(area: AttributeArea): Repodata {
    const repodata = this.#repodata.get(area) ?? new Repodata(this, area);
    this.#repodata.set(area, repodata);
    return repodata;
  }

  #addArea(): AttributeArea {
    return writerFor(this).area;
  }
}

function checkInPool(repo: Repo): void {
  if (repo.pool.repo(repo.id) !== repo) throw invalidArgument(`The repository ${repo} was removed from its pool`);
}

/** Starts a load into a repository. */
export function writerFor(repo: Repo): RepoWriter {
  checkInPool(repo);
  return new RepoWriter(storeOf(repo.pool), recordOf(repo));
}
