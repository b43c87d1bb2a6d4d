import { knownId, META_HANDLE } from "@solvkit/core/internal";
import { setDeltaLocation } from "../common/delta-location.js";
import type { Load } from "../common/load.js";
import { quote } from "../common/read-error.js";
import type { TagValue } from "./tag-lines.js";
import { evrOf, type Identity, parseCount, setChecksum, wordsOf } from "./values.js";

/** Adds an entry to `repository:deltainfo` for a delta that leads to `target`, and returns its handle. */
export function beginDelta({ area, store }: Load, target: Identity): number {
  const delta = area.newHandle();
  area.setId(delta, knownId("delta:pkgname"), store.strings.intern(target.name));
  area.setId(delta, knownId("delta:pkgevr"), store.strings.intern(target.evr));
  area.setId(delta, knownId("delta:pkgarch"), store.strings.intern(target.arch));
  area.addStruct(META_HANDLE, knownId("repository:deltainfo"), delta);
  return delta;
}

/** Stores one value of a delta. Returns whether the tag is known. */
export function setDeltaValue(load: Load, delta: number, { tag, value, line }: TagValue): boolean {
  const { area, store } = load;
  const words = wordsOf(value);
  if (tag === "cks") setChecksum(load, delta, knownId("delta:checksum"), value, line);
  else if (tag === "siz") {
    const size = parseCount(load, words[0], line);
    if (size !== undefined) area.setNum(delta, knownId("delta:downloadsize"), size);
  } else if (tag === "loc" && words.length >= 2) {
    setDeltaLocation(load, delta, words[2] === undefined ? words[1] : `${words[2]}/${words[1]}`);
  } else if (tag === "dsq" && words.length === 5) {
    const evr = store.strings.intern(evrOf(words[1], words[2]));
    area.setId(delta, knownId("delta:seqname"), store.strings.intern(words[0]));
    area.setId(delta, knownId("delta:seqevr"), evr);
    area.setStr(delta, knownId("delta:seqnum"), words[4]);
    area.setId(delta, knownId("delta:baseevr"), evr);
  } else if (tag === "loc" || tag === "dsq") load.warn(`ignored ${quote(value)} of a delta`, { line });
  else return false;
  return true;
}
