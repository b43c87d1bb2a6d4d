import {
  AttributeArea,
  copyAttributes,
  EntryCursor,
  knownId,
  lookupValues,
  META_HANDLE,
  type RepoRecord,
  type Store,
  writeValue,
} from "@solvkit/core/internal";
import { TYPE_PREFIX, type ValueType } from "./format.js";

const KEY_EXTERNAL = knownId("repository:external");
const KEY_KEYS = knownId("repository:keys");

/** A stub names only its keys, but a file must give their types too. Those not listed are taken to be text. */
const STUB_TYPES = new Map<number, ValueType>([
  [knownId("solvable:filelist"), "dirstrarray"],
  [knownId("solvable:diskusage"), "dirnumnumarray"],
  [knownId("solvable:changelog"), "flexarray"],
  [knownId("repository:deltainfo"), "flexarray"],
  [knownId("solvable:keywords"), "idarray"],
]);

/** An area whose `repository:external` also lists the repository's unloaded stubs, if any are not listed yet. */
export function announceStubs(store: Store, repo: RepoRecord): AttributeArea[] {
  const unlisted = repo.areas.filter((area) => area.stubKeys && !new EntryCursor(area, META_HANDLE).seek(KEY_KEYS));
  if (unlisted.length === 0) return [];
  const area = new AttributeArea(0);
  for (const entry of lookupValues(store, { repo, handle: META_HANDLE }, KEY_EXTERNAL, false)) {
    writeValue(area, META_HANDLE, KEY_EXTERNAL, entry);
  }
  for (const stub of unlisted) {
    const entry = area.newHandle();
    copyAttributes(stub, META_HANDLE, area, entry);
    for (const key of stub.stubKeys ?? []) {
      area.addId(entry, KEY_KEYS, key);
      area.addId(entry, KEY_KEYS, store.strings.intern(TYPE_PREFIX + (STUB_TYPES.get(key) ?? "str")));
    }
    area.addStruct(META_HANDLE, KEY_EXTERNAL, entry);
  }
  return [area];
}
