import type { AttributeKey, DependencyKey } from "../attributes/keys.js";
import { FILE_MARKER, KEY_FILELIST, PREREQ_MARKER } from "../attributes/known-ids.js";
import { type Location, lookupLocation, lookupSourcePackage } from "../attributes/location.js";
import { columnOfKey, depListOfKey, type Owner, solvableOwner } from "../attributes/lookup.js";
import { PROVIDES, REQUIRES, SYSTEM_SOLVABLE } from "../columns/solvable-table.js";
import { type DepPart, depsOfPart, matchesDeps } from "../deps/dep-lists.js";
import { formatSolvable } from "../deps/format.js";
import { isIdentical, matchName } from "../deps/match.js";
import { invalidArgument } from "../errors.js";
import type { Store } from "../store/store.js";
import { Attributes } from "./datapos.js";
import { type Dep, depIdIn } from "./dep.js";
import { INSPECT, idIn, type SolvableId, storeOf } from "./handles.js";
import type { Pool } from "./pool.js";
import type { Repo } from "./repo.js";

/** A package as it appears in JSON. */
export interface SolvableJson {
  readonly name: string;
  readonly evr: string;
  readonly arch: string;
  readonly repo: string;
}

/** A package, patch, pattern or product. It is a view of the pool's columns, and there is one object for each. */
export class Solvable extends Attributes {
  readonly id: SolvableId;
  readonly #store: Store;

  /** @internal */
  constructor(pool: Pool, id: number) {
    super(pool);
    this.id = id as SolvableId;
    this.#store = storeOf(pool);
  }

  /** @internal */
  protected owner(): Owner {
    return solvableOwner(this.#store, this.id);
  }

  /** Undefined for the system itself, and once the solvable was removed. */
  get repo(): Repo | undefined {
    return this.pool.repo(this.#store.solvables.repo[this.id]);
  }

  /** Changing the name or version does not change the provides. */
  get name(): string {
    return this.#store.strings.text(this.#store.solvables.name[this.id]);
  }

  set name(name: string) {
    this.#set("name", name);
  }

  /** `epoch:version-release`, of which only the version is required. */
  get evr(): string {
    return this.#store.strings.text(this.#store.solvables.evr[this.id]);
  }

  set evr(evr: string) {
    this.#set("evr", evr);
  }

  get arch(): string {
    return this.#store.strings.text(this.#store.solvables.arch[this.id]);
  }

  set arch(arch: string) {
    this.#set("arch", arch);
  }

  /** Empty if there is none. */
  get vendor(): string {
    return this.#store.strings.text(this.#store.solvables.vendor[this.id]);
  }

  set vendor(vendor: string) {
    this.#set("vendor", vendor);
  }

  /** A disabled package is never installed. If it is installed already, it stays. */
  get disabled(): boolean {
    return this.#store.solvables.disabled[this.id] !== 0;
  }

  set disabled(disabled: boolean) {
    this.#store.solvables.disabled[this.id] = disabled ? 1 : 0;
    this.#store.settingsChanged();
  }

  get isInstalled(): boolean {
    return this.#store.isInstalled(this.id);
  }

  /** Whether it is a binary package of an accepted architecture, and not disabled. */
  get isInstallable(): boolean {
    return this.#store.isInstallable(this.id);
  }

  /** Whether this is the pseudo package that provides what the system itself offers. */
  get isSystem(): boolean {
    return this.id === SYSTEM_SOLVABLE;
  }

  /** A dependency list, or any other array of dependencies. Default part: `all`. */
  lookupDeps(key: AttributeKey, part: DepPart = "all"): Dep[] {
    const store = this.#store;
    return depsOfPart(store, this.id, store.strings.find(key), part).map((dep) => this.pool.depById(dep));
  }

  override lookupIdArray(key: AttributeKey): Dep[] {
    return super.lookupIdArray(key).filter(({ id }) => id !== PREREQ_MARKER && id !== FILE_MARKER);
  }

  /** Where the package's file lies within its repository. */
  lookupLocation(): Location | undefined {
    return lookupLocation(this.#store, this.id);
  }

  /** The file name of the source rpm, or the name of the source package. */
  lookupSourcePackage(): string | undefined {
    return lookupSourcePackage(this.#store, this.id);
  }

  /** Appends to a dependency list, unless it is there already. The part `marked` takes pre-requires. */
  addDep(key: DependencyKey, dep: Dep | string, part: "plain" | "marked" = "plain"): void {
    const store = this.#store;
    const keyId = store.strings.find(key);
    const list = depListOfKey(keyId);
    if (list < 0) throw invalidArgument(`${key} is not a dependency list`);
    const marker = list === REQUIRES ? PREREQ_MARKER : list === PROVIDES ? FILE_MARKER : 0;
    const plain = new Set(depsOfPart(store, this.id, keyId, "plain"));
    const marked = new Set(depsOfPart(store, this.id, keyId, "marked"));
    (part === "marked" && marker !== 0 ? marked : plain).add(depIdIn(this.pool, dep));
    const front = [...plain].filter((id) => !marked.has(id));
    store.solvables.setDepList(this.id, list, marked.size > 0 ? [...front, marker, ...marked] : front);
    store.packagesChanged();
  }

  /** Removes an attribute or empties a dependency list. */
  unset(key: AttributeKey): void {
    const store = this.#store;
    const { solvables } = store;
    const keyId = store.strings.intern(key);
    const column = columnOfKey(store, keyId);
    if (column) column[this.id] = 0;
    else if (depListOfKey(keyId) >= 0) solvables.setDepList(this.id, depListOfKey(keyId), []);
    else
      for (const area of store.repoOf(this.id)?.areas ?? []) if (area.head(this.id) !== 0) area.unset(this.id, keyId);
    if (keyId === KEY_FILELIST) {
      solvables.setDepList(
        this.id,
        PROVIDES,
        depsOfPart(store, this.id, store.strings.find("solvable:provides"), "plain"),
      );
    }
    store.packagesChanged();
  }

  /** Whether both are the same build, as an installed package and its copy in a repository are. */
  isIdentical(other: Solvable): boolean {
    return isIdentical(this.#store, this.id, idIn(this.pool, other));
  }

  /** -1 if this version is older than the other's, 0 if equal, 1 if newer. */
  compareVersion(other: Solvable): number {
    const { evr } = this.#store.solvables;
    return this.#store.compareEvr(evr[this.id], evr[idIn(this.pool, other)]);
  }

  /** Whether the package's own name, version and architecture meet `dep`, whatever it provides. */
  matchesName(dep: Dep | string): boolean {
    return matchName(this.#store, this.id, depIdIn(this.pool, dep));
  }

  /** Whether an entry of the list `key` matches `dep`. */
  matchesDep(key: AttributeKey, dep: Dep | string, part: DepPart = "all"): boolean {
    return matchesDeps(this.#store, this.id, this.#store.strings.find(key), part, depIdIn(this.pool, dep));
  }

  /** `name-version.arch`. */
  override toString(): string {
    return formatSolvable(this.#store, this.id);
  }

  toJSON(): SolvableJson {
    return { name: this.name, evr: this.evr, arch: this.arch, repo: this.repo?.name ?? "" };
  }

  /** @internal */
  [INSPECT](): string {
    return `Solvable(${this}@${this.repo ?? ""})`;
  }

  #set(column: "name" | "evr" | "arch" | "vendor", text: string): void {
    this.#store.solvables[column][this.id] = this.#store.strings.intern(text);
    this.#store.packagesChanged();
  }
}
