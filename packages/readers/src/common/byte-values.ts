import {
  type AttributeArea,
  decodeUtf8,
  knownId,
  type Store,
  setLocation,
  setSourcePackage,
  skipDigits,
} from "@solvkit/core/internal";

const MEDIA_DIR = knownId("solvable:mediadir");
const MEDIA_FILE = knownId("solvable:mediafile");
const SOURCE_NAME = knownId("solvable:sourcename");
const SOURCE_EVR = knownId("solvable:sourceevr");
const SOURCE_ARCH = knownId("solvable:sourcearch");

const HYPHEN = 0x2d;
const DOT = 0x2e;
const SLASH = 0x2f;
const COLON = 0x3a;

/** The whole number that the bytes spell, or -1. */
export function parseCount(bytes: Uint8Array, start: number, end: number): number {
  let value = 0;
  for (let at = start; at < end; at++) {
    const digit = bytes[at] - 0x30;
    if (digit < 0 || digit > 9) return -1;
    value = value * 10 + digit;
  }
  return start < end && value <= Number.MAX_SAFE_INTEGER ? value : -1;
}

/** Whether the bytes spell the ASCII text. */
export function spells(bytes: Uint8Array, start: number, end: number, text: string): boolean {
  if (end - start !== text.length) return false;
  for (let at = 0; at < text.length; at++) if (bytes[start + at] !== text.charCodeAt(at)) return false;
  return true;
}

function lastIndexIn(bytes: Uint8Array, start: number, end: number, byte: number): number {
  let at = end - 1;
  while (at >= start && bytes[at] !== byte) at--;
  return at;
}

/** Whether the bytes are those of string `id`, less its first `skip`. */
function equalsString(store: Store, id: number, skip: number, bytes: Uint8Array, start: number, end: number): boolean {
  const { bytes: own, starts } = store.strings;
  const from = starts[id] + skip;
  if (starts[id + 1] - from !== end - start) return false;
  for (let at = start; at < end; at++) if (bytes[at] !== own[from + at - start]) return false;
  return true;
}

/** Whether the bytes are the solvable's evr without its epoch. */
function isOwnVersion(store: Store, p: number, bytes: Uint8Array, start: number, end: number): boolean {
  const { bytes: own, starts } = store.strings;
  const evr = store.solvables.evr[p];
  const colon = skipDigits(own, starts[evr], starts[evr + 1]);
  const hasEpoch = colon > starts[evr] && colon + 1 < starts[evr + 1] && own[colon] === COLON;
  return equalsString(store, evr, hasEpoch ? colon + 1 - starts[evr] : 0, bytes, start, end);
}

/** Whether the bytes are `name-version-release.arch.rpm` of the solvable. */
function isOwnRpm(store: Store, p: number, bytes: Uint8Array, start: number, end: number): boolean {
  if (end - start < 8 || !spells(bytes, end - 4, end, ".rpm")) return false;
  const { name, arch } = store.solvables;
  const { starts } = store.strings;
  const nameEnd = start + starts[name[p] + 1] - starts[name[p]];
  const dot = lastIndexIn(bytes, start, end - 4, DOT);
  return (
    nameEnd < dot &&
    bytes[nameEnd] === HYPHEN &&
    equalsString(store, name[p], 0, bytes, start, nameEnd) &&
    isOwnVersion(store, p, bytes, nameEnd + 1, dot) &&
    equalsString(store, arch[p], 0, bytes, dot + 1, end - 4)
  );
}

/** Core's `setLocation()` for scanners: it makes no string of an ordinary path. */
export function setLocationBytes(
  store: Store,
  area: AttributeArea,
  p: number,
  bytes: Uint8Array,
  start: number,
  end: number,
): void {
  let from = start;
  if (bytes[from] === DOT && bytes[from + 1] === SLASH) from += 2;
  const slash = lastIndexIn(bytes, from, end, SLASH);
  if (slash === from) {
    setLocation(store, area, p, decodeUtf8(bytes, start, end));
    return;
  }
  if (slash > from) {
    if (equalsString(store, store.solvables.arch[p], 0, bytes, from, slash)) area.setVoid(p, MEDIA_DIR);
    else area.setStrBytes(p, MEDIA_DIR, bytes, from, slash);
  }
  if (isOwnRpm(store, p, bytes, slash + 1, end)) area.setVoid(p, MEDIA_FILE);
  else area.setStrBytes(p, MEDIA_FILE, bytes, slash + 1, end);
}

/** Core's `setSourcePackage()` for scanners: it makes no string of an ordinary file name. */
export function setSourcePackageBytes(
  store: Store,
  area: AttributeArea,
  p: number,
  bytes: Uint8Array,
  start: number,
  end: number,
): void {
  const dot = end - 8;
  const release = lastIndexIn(bytes, start, dot, HYPHEN);
  const version = lastIndexIn(bytes, start, release, HYPHEN);
  if (version <= start || version + 1 === release || release + 1 === dot || !spells(bytes, dot, end, ".src.rpm")) {
    setSourcePackage(store, area, p, decodeUtf8(bytes, start, end));
    return;
  }
  const { strings } = store;
  area.setId(p, SOURCE_ARCH, strings.internBytes(bytes, dot + 1, end - 4));
  if (isOwnVersion(store, p, bytes, version + 1, dot)) area.setVoid(p, SOURCE_EVR);
  else area.setId(p, SOURCE_EVR, strings.internBytes(bytes, version + 1, dot));
  if (equalsString(store, store.solvables.name[p], 0, bytes, start, version)) area.setVoid(p, SOURCE_NAME);
  else area.setId(p, SOURCE_NAME, strings.internBytes(bytes, start, version));
}
