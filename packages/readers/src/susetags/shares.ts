import { EntryCursor, knownId, writeValue } from "@solvkit/core/internal";
import type { Load } from "../common/load.js";

/** What describes one file, and so is never shared. */
const OWN_KEYS = (
  [
    "solvable:checksum",
    "solvable:pkgid",
    "solvable:mediadir",
    "solvable:mediafile",
    "solvable:medianr",
    "solvable:downloadsize",
    "solvable:installsize",
    "solvable:diskusage",
    "solvable:filelist",
    "solvable:sourcename",
    "solvable:sourceevr",
    "solvable:sourcearch",
  ] as const
).map(knownId);
const HEADER_END = knownId("solvable:headerend");

function keysOf(load: Load, p: number): Set<number> {
  const keys = new Set<number>();
  for (const cursor = new EntryCursor(load.area, p); cursor.next(); ) keys.add(cursor.key);
  return keys;
}

/** Gives `p` the attributes that this load has for `donor` and not for `p`. */
export function fillGaps(load: Load, p: number, donor: number): void {
  const present = keysOf(load, p);
  for (const key of [...keysOf(load, donor)].reverse()) {
    if (present.has(key) || OWN_KEYS.includes(key) || (load.native && key === HEADER_END)) continue;
    const cursor = new EntryCursor(load.area, donor);
    cursor.seek(key);
    for (const value of cursor.readValues()) writeValue(load.area, p, key, value);
  }
}
