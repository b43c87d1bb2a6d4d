import { encodeUtf8, MAX_DEP_DEPTH, REL_AND, REL_CONDA, type Store } from "@solvkit/core/internal";
import { ByteBuffer } from "../common/byte-buffer.js";
import { MAX_DEP_TERMS } from "../common/limits.js";
import { decodeUtf8OrLatin1 } from "../common/text.js";
import { FLAG_PREFIX_STRINGS } from "./format.js";
import type { SolvHeader } from "./read-header.js";
import type { SolvInput } from "./solv-input.js";

/** A .solv file holds whatever bytes its source had, and old sources are in Latin-1. */
export function toUtf8(bytes: Uint8Array, start: number, end: number): Uint8Array {
  return encodeUtf8(decodeUtf8OrLatin1(bytes.subarray(start, end)));
}

function powerOfTwoAbove(count: number): number {
  return 2 ** Math.ceil(Math.log2(count + 1));
}

function readStrings(input: SolvInput, header: SolvHeader, store: Store, ids: Int32Array): void {
  const isPrefixCoded = (header.flags & FLAG_PREFIX_STRINGS) !== 0;
  const spelledSize = input.u32();
  const section = input.section(isPrefixCoded ? input.u32() : spelledSize);
  const { strings } = store;
  // The spelled size is not checked yet, so it is trusted only as far as prefixes usually shorten strings.
  const size = strings.starts[strings.count] + Math.min(spelledSize, 4 * (section.end - section.at));
  strings.reserve(powerOfTwoAbove(1.5 * (strings.count + header.strings)), size);
  const text = new ByteBuffer();
  let total = 0;
  let asciiPrefix = 0;
  for (let id = 1; id < header.strings; id++) {
    const shared = isPrefixCoded ? section.u8() : 0;
    if (shared > text.length) throw section.error(`string ${id} shares more than the string before it has`);
    text.length = shared;
    text.append(section.bytes, section.at, section.skipString());
    const { bytes, length } = text;
    if (section.ascii && shared <= asciiPrefix) {
      asciiPrefix = length;
      ids[id] = store.strings.internBytes(bytes, 0, length);
    } else {
      asciiPrefix = Math.min(asciiPrefix, shared);
      while (asciiPrefix < length && bytes[asciiPrefix] < 128) asciiPrefix++;
      const utf8 = toUtf8(bytes, 0, length);
      ids[id] = store.strings.internBytes(utf8, 0, utf8.length);
    }
    total += length + 1;
  }
  if (total !== spelledSize || section.at !== section.end) throw section.error("the strings do not have their size");
}

function readRelations(input: SolvInput, first: number, store: Store, ids: Int32Array): void {
  const { rels } = store;
  rels.reserve(powerOfTwoAbove(rels.count + ids.length - first));
  const depths = new Uint16Array(ids.length);
  // Operands can be shared, so a few bytes could describe a dependency that takes for ever to spell out.
  const terms = new Int32Array(ids.length);
  for (let id = first; id < ids.length; id++) {
    const left = input.varint();
    const right = input.varint();
    const op = input.u8();
    if (left >= id || right >= id) throw input.error(`relation ${id} refers to a later id`);
    if (op > REL_CONDA || (op > 7 && op < REL_AND)) throw input.error(`unknown operator ${op}`, "UNSUPPORTED");
    depths[id] = Math.max(depths[left], depths[right]) + 1;
    terms[id] = terms[left] + terms[right] + 1;
    if (depths[id] > MAX_DEP_DEPTH || terms[id] > MAX_DEP_TERMS) {
      const reason = `a dependency nests deeper than ${MAX_DEP_DEPTH} or has over ${MAX_DEP_TERMS} operators`;
      throw input.error(reason, "LIMIT_EXCEEDED");
    }
    ids[id] = rels.intern(ids[left], op, ids[right]);
  }
}

/** Interns the file's strings and relations, and returns the pool's id for each of the file's. */
export function readIds(input: SolvInput, header: SolvHeader, store: Store): Int32Array {
  input.need(header.strings + header.relations * 3);
  const ids = new Int32Array(header.strings + header.relations);
  readStrings(input, header, store, ids);
  readRelations(input, header.strings, store, ids);
  return ids;
}
