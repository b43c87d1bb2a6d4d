import { type AttributeArea, META_HANDLE } from "../attributes/area.js";
import type { Checksum } from "../attributes/checksum.js";
import type { AttributeKey } from "../attributes/keys.js";
import { KEY_FILELIST } from "../attributes/known-ids.js";
import { setLocation, setSourcePackage } from "../attributes/location.js";
import { columnOfKey, depListOfKey } from "../attributes/lookup.js";
import { invalidArgument } from "../errors.js";
import type { Store } from "../store/store.js";
import { Datapos } from "./datapos.js";
import type { Dep } from "./dep.js";
import { idIn, OWNERS, recordOf, storeOf } from "./handles.js";
import type { Repo } from "./repo.js";
import type { Solvable } from "./solvable.js";

/** What a {@link Repodata} stores attributes for: a solvable, its `meta`, or one of its structures. */
export type RepodataTarget = Solvable | Datapos;

function checkCount(value: number): number {
  if (Number.isSafeInteger(value) && value >= 0) return value;
  throw invalidArgument(`${value} is not a whole number from 0 to 2^53 - 1`);
}

/** One area of a repository's attributes. A value shows at once, and hides that of an older area. */
export class Repodata {
  readonly repo: Repo;
  /** The repository-wide attributes in this area. For a stub, they say where its data is. */
  readonly meta: Datapos;
  readonly #area: AttributeArea;
  readonly #store: Store;

  /** @internal */
  constructor(repo: Repo, area: AttributeArea) {
    this.repo = repo;
    this.#area = area;
    this.#store = storeOf(repo.pool);
    this.meta = this.#position(META_HANDLE);
  }

  /** While the area is a stub, the keys that loading it would bring. */
  get stubKeys(): string[] | undefined {
    return this.#area.stubKeys?.map((key) => this.#store.strings.text(key));
  }

  /** The attributes that this area alone holds for a solvable. */
  of(solvable: Solvable): Datapos {
    return this.#position(this.#handle(solvable));
  }

  setStr(target: RepodataTarget, key: AttributeKey, value: string): void {
    this.#area.setStr(this.#handle(target), this.#key(key), value);
  }

  /** Stores a dependency, or a string that many solvables share. */
  setId(target: RepodataTarget, key: AttributeKey, value: Dep | string): void {
    this.#area.setId(this.#handle(target), this.#key(key), this.#id(value));
  }

  setNum(target: RepodataTarget, key: AttributeKey, value: number): void {
    this.#area.setNum(this.#handle(target), this.#key(key), checkCount(value));
  }

  setVoid(target: RepodataTarget, key: AttributeKey): void {
    this.#area.setVoid(this.#handle(target), this.#key(key));
  }

  setBinary(target: RepodataTarget, key: AttributeKey, value: Uint8Array): void {
    this.#area.setBinary(this.#handle(target), this.#key(key), value);
  }

  setChecksum(target: RepodataTarget, key: AttributeKey, { type, hex }: Checksum): void {
    if (this.#area.setChecksum(this.#handle(target), this.#key(key), type, hex)) return;
    throw invalidArgument(`${JSON.stringify(hex)} is not a ${type} checksum`);
  }

  setLocation(solvable: Solvable, path: string, mediaNumber = 0): void {
    setLocation(this.#store, this.#area, this.#handle(solvable), path, checkCount(mediaNumber));
  }

  /** Takes the file name of a source rpm, or the name of a source package. */
  setSourcePackage(solvable: Solvable, source: string): void {
    setSourcePackage(this.#store, this.#area, this.#handle(solvable), source);
  }

  /** Appends to an array of strings or dependencies. */
  addId(target: RepodataTarget, key: AttributeKey, value: Dep | string): void {
    this.#area.addId(this.#handle(target), this.#key(key), this.#id(value));
  }

  addFile(target: RepodataTarget, path: string, key: AttributeKey = "solvable:filelist"): void {
    this.#area.addFile(this.#handle(target), this.#key(key), path);
  }

  addDiskUsage(target: RepodataTarget, directory: string, kib: number, files: number): void {
    this.#area.addDiskUsage(
      this.#handle(target),
      this.#key("solvable:diskusage"),
      directory,
      checkCount(kib),
      checkCount(files),
    );
  }

  /** Appends a new structure to an array and returns it, to be filled with the setters. */
  addStruct(target: RepodataTarget, key: AttributeKey): Datapos {
    const struct = this.#area.newHandle();
    this.#area.addStruct(this.#handle(target), this.#key(key), struct);
    return this.#position(struct);
  }

  unset(target: RepodataTarget, key: AttributeKey): void {
    this.#area.unset(this.#handle(target), this.#key(key));
  }

  #position(handle: number): Datapos {
    return new Datapos(this.repo.pool, { repo: recordOf(this.repo), area: this.#area, handle });
  }

  #id(value: Dep | string): number {
    return typeof value === "string" ? this.#store.strings.intern(value) : idIn(this.repo.pool, value);
  }

  #key(key: AttributeKey): number {
    const store = this.#store;
    const id = store.strings.intern(key);
    if (columnOfKey(store, id) || depListOfKey(id) >= 0) throw invalidArgument(`Set ${key} on the Solvable itself`);
    if (id === KEY_FILELIST || /^solvable:(multiarch|prereq_ignoreinst|constrains)$/.test(key)) store.packagesChanged();
    return id;
  }

  #handle(target: RepodataTarget): number {
    const owner = OWNERS.get(target);
    if (owner?.area === this.#area) return owner.handle;
    if ("id" in target && target.repo === this.repo) return target.id;
    throw invalidArgument("The target is neither a solvable of this repository nor a place in this Repodata");
  }
}
