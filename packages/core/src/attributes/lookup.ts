import { DEP_LISTS } from "../columns/solvable-table.js";
import type { RepoRecord, Store } from "../store/store.js";
import { type AttributeArea, ENTRY_ID, ENTRY_ID_ITEM, ENTRY_NUM } from "./area.js";
import { areaFor } from "./digest.js";
import { EntryCursor, type StoredValue } from "./entry-cursor.js";
import { KEY_NAME, KEY_PROVIDES } from "./known-ids.js";

/** Whatever has attributes: a solvable, a repository's own metadata, or a nested structure. */
export interface Owner {
  readonly repo: RepoRecord | undefined;
  readonly handle: number;
  /** Look only here; otherwise in all of the repository's areas, newest first. */
  readonly area?: AttributeArea;
}

export function solvableOwner(store: Store, p: number): Owner {
  return { repo: store.repoOf(p), handle: p };
}

/** The list that a key names, or -1 if it is not one of the eight. */
export function depListOfKey(key: number): number {
  return key >= KEY_PROVIDES && key < KEY_PROVIDES + DEP_LISTS ? key - KEY_PROVIDES : -1;
}

/** The column of name, architecture, version or vendor, if the key names one. */
export function columnOfKey(store: Store, key: number): Int32Array | undefined {
  const { name, arch, evr, vendor } = store.solvables;
  return [name, arch, evr, vendor][key - KEY_NAME];
}

function isStub(area: AttributeArea): boolean {
  return area.stubKeys !== undefined;
}

/** A cursor on the newest entry of the key. Stubs that promise the key are loaded, unless `load` is false. */
export function findEntry(store: Store, owner: Owner, key: number, load = true): EntryCursor | undefined {
  const { repo, handle } = owner;
  if (repo === undefined) return undefined;
  if (load && owner.area === undefined && repo.areas.some(isStub)) store.loadStubs(repo, key);
  const areas = owner.area ? [owner.area] : repo.areas;
  for (let index = areas.length - 1; index >= 0; index--) {
    // What a stub holds describes where its data is; it is not the repository's metadata.
    if (areas[index].stubKeys && !owner.area) continue;
    const cursor = new EntryCursor(owner.area ?? areaFor(areas[index], handle, key), handle);
    if (cursor.seek(key)) return cursor;
  }
  return undefined;
}

/** Every value of the key, the solvable's columns and dependency lists included. */
export function lookupValues(store: Store, owner: Owner, key: number, load = true): StoredValue[] {
  if (owner.handle > 0 && owner.area === undefined) {
    const id = columnOfKey(store, key)?.[owner.handle];
    if (id !== undefined) return id === 0 ? [] : [{ type: "id", id }];
    const list = depListOfKey(key);
    if (list >= 0) return store.solvables.depList(owner.handle, list).map((dep) => ({ type: "idArray", id: dep }));
  }
  return findEntry(store, owner, key, load)?.readValues() ?? [];
}

/** The keys that the owner may have values for, in the order they were first set. */
export function lookupKeys(owner: Owner): number[] {
  const keys = new Set<number>();
  if (owner.handle > 0 && !owner.area) for (let key = KEY_NAME; key < KEY_PROVIDES + DEP_LISTS; key++) keys.add(key);
  for (const area of owner.area ? [owner.area] : (owner.repo?.areas ?? [])) {
    const own = [...(area.stubKeys && !owner.area ? area.stubKeys : [])];
    if (own.length === 0)
      for (const cursor = new EntryCursor(area, owner.handle); cursor.next(); ) own.push(cursor.key);
    for (const key of own.reverse()) keys.add(key);
  }
  return [...keys];
}

/** A solvable's number, or 0. */
export function lookupNum(store: Store, p: number, key: number): number {
  const cursor = findEntry(store, solvableOwner(store, p), key);
  return cursor?.type === ENTRY_NUM ? cursor.readNumber() : 0;
}

/** A solvable's attribute as a string id, whether it was stored as an id or as text; 0 if it has none. */
export function lookupStringId(store: Store, p: number, key: number): number {
  const cursor = findEntry(store, solvableOwner(store, p), key);
  if (cursor?.type === ENTRY_ID) return cursor.readId();
  const value = cursor?.readValues()[0];
  return value?.type === "str" ? store.strings.intern(value.value) : 0;
}

/** False if no solvable has an id array under this key, which spares asking each for a rare one. */
export function mayHaveIds({ repos }: Store, key: number): boolean {
  return repos.some((repo) => repo?.areas.some((area) => (area.stubKeys ?? area.idArrayKeys).includes(key)));
}

/** A solvable's id array, or one of its dependency lists with its marker. */
export function lookupIds(store: Store, p: number, key: number): number[] {
  const list = depListOfKey(key);
  if (list >= 0) return store.solvables.depList(p, list);
  const cursor = findEntry(store, solvableOwner(store, p), key);
  if (cursor?.type !== ENTRY_ID_ITEM) return [];
  return cursor.readValues().map((value) => ("id" in value ? value.id : 0));
}
