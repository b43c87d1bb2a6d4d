import { FILE_MARKER, KEY_NAME, PREREQ_MARKER } from "../attributes/known-ids.js";
import { lookupIds } from "../attributes/lookup.js";
import type { Store } from "../store/store.js";
import { matchDep, matchName } from "./match.js";

/**
 * Two lists have a second, `marked` part: the pre-requires among the requires, and among the provides the paths that
 * were found in the file list. `plain` is the rest.
 */
export type DepPart = "all" | "plain" | "marked";

/** A part of a solvable's list, without the marker. */
export function depsOfPart(store: Store, p: number, key: number, part: DepPart): number[] {
  const deps = lookupIds(store, p, key);
  const marker = deps.findIndex((dep) => dep === PREREQ_MARKER || dep === FILE_MARKER);
  if (marker < 0) return part === "marked" ? [] : deps;
  return part === "all" ? deps.toSpliced(marker, 1) : part === "plain" ? deps.slice(0, marker) : deps.slice(marker + 1);
}

/** Whether an entry of the list matches `dep`. The key `solvable:name` stands for `name = evr`. */
export function matchesDeps(store: Store, p: number, key: number, part: DepPart, dep: number): boolean {
  if (key === KEY_NAME) return matchName(store, p, dep);
  return depsOfPart(store, p, key, part).some((entry) => matchDep(store, entry, dep));
}
