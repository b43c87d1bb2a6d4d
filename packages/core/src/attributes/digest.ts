import { AttributeArea, ENTRY_DELETED, ENTRY_ID, ENTRY_NUM, ENTRY_VOID, META_HANDLE } from "./area.js";
import { EntryCursor } from "./entry-cursor.js";
import { knownId } from "./known-ids.js";
import { copyAttributes, writeValue } from "./write-value.js";

/** The attributes that solving, ordering and printing a plan look at. */
const PLANNING_KEYS: ReadonlySet<number> = new Set(
  (
    [
      "solvable:installsize",
      "solvable:downloadsize",
      "solvable:medianr",
      "solvable:buildtime",
      "solvable:multiarch",
      "solvable:priority",
      "solvable:essential",
      "solvable:protected",
      "solvable:phasedpercentage",
      "solvable:sourcename",
      "solvable:sourceevr",
      "solvable:replaces",
      "solvable:breaks",
      "solvable:providerpriority",
      "solvable:prereq_ignoreinst",
      "solvable:constrains",
      "solvable:orderwithrequires",
      "solvable:triggers",
      "solvable:installstatus",
      "solvable:isvisible",
    ] as const
  ).map(knownId),
);

/** The area that answers for this key: the digest while there is one, if it covers the key. */
export function areaFor(area: AttributeArea, handle: number, key: number): AttributeArea {
  return area.digest !== undefined && (handle === META_HANDLE || (handle > 0 && PLANNING_KEYS.has(key)))
    ? area.digest
    : area;
}

/** A copy of the repository's own attributes and of those that a plan needs, which is about a tenth of the whole. */
export function digestOf(area: AttributeArea, end: number): AttributeArea {
  const digest = new AttributeArea(area.firstSolvable);
  copyAttributes(area, META_HANDLE, digest, META_HANDLE);
  // By key: the last solvable that had it, since only the newest value counts, or -1 if a plan does not need it.
  const lastOwners = new Int32Array(Math.max(...PLANNING_KEYS) + 1).fill(-1);
  for (const key of PLANNING_KEYS) lastOwners[key] = 0;
  for (let p = area.firstSolvable; p < end; p++) copyNewest(new EntryCursor(area, p), digest, p, lastOwners);
  return digest;
}

function copyNewest(cursor: EntryCursor, digest: AttributeArea, p: number, lastOwners: Int32Array): void {
  while (cursor.next()) {
    const { key, type } = cursor;
    if (key >= lastOwners.length || lastOwners[key] < 0 || lastOwners[key] === p) continue;
    lastOwners[key] = p;
    if (type === ENTRY_NUM) digest.setNum(p, key, cursor.readNumber());
    else if (type === ENTRY_ID) digest.setId(p, key, cursor.readId());
    else if (type === ENTRY_VOID) digest.setVoid(p, key);
    else if (type === ENTRY_DELETED) digest.unset(p, key);
    else for (const value of cursor.fork().readValues()) writeValue(digest, p, key, value);
  }
}
