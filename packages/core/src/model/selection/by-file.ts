import { KEY_FILELIST } from "../../attributes/known-ids.js";
import { lookupValues, solvableOwner } from "../../attributes/lookup.js";
import { compareText } from "../../columns/utf8.js";
import { hasGlob, textMatcher } from "../../glob.js";
import { findFileOwners, hasFileLists, loadFileLists } from "../../store/file-provides.js";
import type { Store } from "../../store/store.js";
import { storeOf } from "../handles.js";
import type { Pool } from "../pool.js";
import type { NameOptions } from "./by-name.js";
import { admits, admittedIds, listElement, type SelectionElement } from "./elements.js";

function ownersOfPath(store: Store, text: string, options: NameOptions): number[][] {
  const path = store.strings.intern(text);
  const search = (): number[] =>
    (findFileOwners(store, [path]).get(path) ?? []).filter((p) => admits(store, p, options));
  let owners = store.policy === "native" ? search() : [];
  if (owners.length === 0) {
    loadFileLists(store);
    owners = search();
  }
  return owners.length > 0 ? [[...new Set(owners)].sort((a, b) => a - b)] : [];
}

function ownersOfPattern(store: Store, text: string, options: NameOptions): number[][] {
  const matches = textMatcher(text, options.glob, options.ignoreCase);
  const owners = new Map<string, Set<number>>();
  loadFileLists(store);
  for (const p of admittedIds(store, options)) {
    for (const value of lookupValues(store, solvableOwner(store, p), KEY_FILELIST)) {
      const path = value.type === "file" ? value.directory + value.name : "";
      if (matches(path)) owners.set(path, (owners.get(path) ?? new Set<number>()).add(p));
    }
  }
  return [...owners].sort(([a], [b]) => compareText(a, b)).map(([, ids]) => [...ids]);
}

/** One element for each matching path, listing its owners. Repeated elements are dropped. */
export function selectByFile(pool: Pool, text: string, options: NameOptions): SelectionElement[] {
  const store = storeOf(pool);
  if (!(options.glob ? /^[/*?[]/ : /^\//).test(text) || !hasFileLists(store)) return [];
  const isPattern = options.ignoreCase || (options.glob && hasGlob(text));
  const lists = (isPattern ? ownersOfPattern : ownersOfPath)(store, text, options);
  return [...new Map(lists.map((ids) => [ids.join(), ids])).values()].map((ids) => listElement(pool, ids));
}
