import { compareBytes, compareNumbers, isDigit, skipDigits, TILDE } from "../version/characters.js";
import type { CanonicalName, Dialect } from "./dialect.js";
import { RPM } from "./rpm.js";

function skipOthers(bytes: Uint8Array, start: number, end: number): number {
  let at = start;
  while (at < end && !isDigit(bytes[at])) at++;
  return at;
}

/** Runs of other characters bytewise and runs of digits as numbers, in turn. Having a run beats having none. */
function compareRuns(bytes: Uint8Array, a: number, aEnd: number, b: number, bEnd: number): number {
  while (a < aEnd && b < bEnd) {
    const numberA = skipOthers(bytes, a, aEnd);
    const numberB = skipOthers(bytes, b, bEnd);
    const nextA = skipDigits(bytes, numberA, aEnd);
    const nextB = skipDigits(bytes, numberB, bEnd);
    const order =
      compareBytes(bytes, a, numberA, b, numberB) ||
      Number(nextA > numberA) - Number(nextB > numberB) ||
      compareNumbers(bytes, numberA, nextA, numberB, nextB);
    if (order !== 0) return order;
    a = nextA;
    b = nextB;
  }
  return Number(a < aEnd) - Number(b < bEnd);
}

function findTilde(bytes: Uint8Array, start: number, end: number): number {
  let at = start;
  while (at < end && bytes[at] !== TILDE) at++;
  return at;
}

/** What follows the first `~` is a pre-release, which is older than none. */
function compareHaiku(bytes: Uint8Array, a: number, aEnd: number, b: number, bEnd: number): number {
  const tildeA = findTilde(bytes, a, aEnd);
  const tildeB = findTilde(bytes, b, bEnd);
  const order = compareRuns(bytes, a, tildeA, b, tildeB) || Number(tildeA === aEnd) - Number(tildeB === bEnd);
  return order !== 0 || tildeA === aEnd ? order : compareRuns(bytes, tildeA + 1, aEnd, tildeB + 1, bEnd);
}

/** `name-version[-release]`. A name holds no hyphen. */
function readCanonical(text: string): CanonicalName[] {
  const [, name, version] = /^([^-]+)-(.+)$/s.exec(text) ?? [];
  return name === undefined ? [] : [{ name, version }];
}

/** Haiku, whose own solver is libsolv. */
export const HAIKU: Dialect = {
  ...RPM,
  noarch: "any",
  archNames: { ...RPM.archNames, arm64: "arm64", ia32: "x86", arm: "arm" },
  versions: { segments: compareHaiku, missingRelease: "older" },
  hasLinkedPackages: false,
  groups: "none",
  spellComparison: (symbol, version) => ` ${symbol === "<>" ? "!=" : symbol} ${version}`,
  booleans: "symbols",
  archSeparators: { full: "-", bare: "." },
  compoundDep: undefined,
  readCanonical,
  canonicalOmitsEpoch: false,
  purl: { type: "generic", isExact: false, namespaceOf: () => "haiku" },
};
