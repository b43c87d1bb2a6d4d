import { KNOWN_STRINGS } from "../attributes/known-ids.js";
import { DEP_LISTS } from "../columns/solvable-table.js";
import type { Store } from "./store.js";

const FIRST_PACKAGE = 2;

/** Moves the rows from `start` up to `end` before those of all other packages. */
function moveToFront(column: Int32Array | Uint8Array, start: number, end: number, width = 1): void {
  const moved = column.slice(start * width, end * width);
  column.copyWithin(FIRST_PACKAGE * width + moved.length, FIRST_PACKAGE * width, start * width);
  column.set(moved, FIRST_PACKAGE * width);
}

/**
 * Lets `read` fill the empty installed repository of a pool that has its other packages, and then numbers the packages
 * as if the installed ones had come first, since ties go by number. Returns how far the others have moved.
 */
export async function addInstalledFirst(store: Store, read: () => Promise<unknown>): Promise<number> {
  const { solvables, strings } = store;
  const start = solvables.count;
  const mentions = new Set(KNOWN_STRINGS.keys());
  strings.mentions = mentions;
  try {
    await read();
  } finally {
    strings.mentions = undefined;
  }
  store.firstMentioned = Int32Array.from(mentions);
  const { name, evr, arch, vendor, repo, disabled, depStarts, count } = solvables;
  for (const column of [name, evr, arch, vendor, repo, disabled]) moveToFront(column, start, count);
  moveToFront(depStarts, start, count, DEP_LISTS);
  for (const record of store.repos) {
    if (record === undefined) continue;
    const shift = record.id === store.installed ? FIRST_PACKAGE - start : count - start;
    if (record.end > 0) Object.assign(record, { start: record.start + shift, end: record.end + shift });
    for (const area of record.areas) {
      area.firstSolvable += shift;
      if (area.digest) area.digest.firstSolvable += shift;
    }
  }
  store.packagesChanged();
  return count - start;
}

/** Sorts string ids by their first mention in the pool, where the installed packages come first. */
export function sortByMention({ firstMentioned }: Store, ids: readonly number[]): number[] {
  const others = new Set(ids);
  const first = firstMentioned.filter((id) => others.delete(id));
  return [...first, ...Int32Array.from(others).sort()];
}
