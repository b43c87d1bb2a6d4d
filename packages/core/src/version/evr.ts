import { encodeUtf8 } from "../columns/utf8.js";
import { compareNumbers, type SegmentOrder, skipDigits, type VersionRules } from "./characters.js";

const COLON = 0x3a;
const HYPHEN = 0x2d;

/**
 * What decides when epoch and version tie.
 * - `compare`: a total order, in which no release is older than any release.
 * - `matchRelease`: -2 if only the right side has a release, 2 if only the left has.
 * - `match`: a part that one side lacks is not compared.
 * - `ignoreRelease`: releases are not compared.
 */
export type VersionMode = "compare" | "matchRelease" | "match" | "ignoreRelease";

function lastIndexOf(bytes: Uint8Array, byte: number, start: number, end: number): number {
  for (let at = end - 1; at >= start; at--) if (bytes[at] === byte) return at;
  return end;
}

/** Where the version starts: after `digits:`, or at `start` if there is no epoch. */
function skipEpoch(bytes: Uint8Array, start: number, end: number): number {
  const digitsEnd = skipDigits(bytes, start, end);
  return digitsEnd > start && digitsEnd < end && bytes[digitsEnd] === COLON ? digitsEnd + 1 : start;
}

/** The order of `epoch:version-release` strings in one distribution. */
export class EvrOrder {
  private readonly segments: SegmentOrder;
  private readonly missingRelease: VersionRules["missingRelease"];
  private readonly promoteEpoch: boolean;
  private readonly haveDistEpoch: boolean;

  constructor(rules: VersionRules, options: { readonly promoteEpoch?: boolean; readonly haveDistEpoch?: boolean }) {
    this.segments = rules.segments;
    this.missingRelease = rules.missingRelease;
    this.promoteEpoch = options.promoteEpoch ?? false;
    this.haveDistEpoch = options.haveDistEpoch ?? false;
  }

  /** -1, 0 or 1; in `matchRelease` mode also -2 or 2. */
  compare(bytes: Uint8Array, a: number, aEnd: number, b: number, bEnd: number, mode: VersionMode): number {
    const segments = this.segments;
    if (this.missingRelease === "none") return Math.sign(segments(bytes, a, aEnd, b, bEnd));
    let versionA = skipEpoch(bytes, a, aEnd);
    let versionB = skipEpoch(bytes, b, bEnd);
    const anyEpochA = mode === "match" && a < aEnd && bytes[a] === COLON;
    const anyEpochB = mode === "match" && b < bEnd && bytes[b] === COLON;
    if (anyEpochA) versionA++;
    if (anyEpochB) versionB++;
    if (!anyEpochA && !anyEpochB && (versionB > b || (versionA > a && !this.promoteEpoch))) {
      const order = compareNumbers(bytes, a, Math.max(a, versionA - 1), b, Math.max(b, versionB - 1));
      if (order !== 0) return Math.sign(order);
    }
    const hyphenA = lastIndexOf(bytes, HYPHEN, versionA, aEnd);
    const hyphenB = lastIndexOf(bytes, HYPHEN, versionB, bEnd);
    if (mode !== "match" || (hyphenA > versionA && hyphenB > versionB)) {
      const order = segments(bytes, versionA, hyphenA, versionB, hyphenB);
      if (order !== 0) return Math.sign(order);
    }
    return mode === "ignoreRelease" ? 0 : this.compareReleases(bytes, hyphenA, aEnd, hyphenB, bEnd, mode);
  }

  /** Each range starts at its hyphen, or is empty if there is no release. */
  private compareReleases(
    bytes: Uint8Array,
    a: number,
    aEnd: number,
    b: number,
    bEnd: number,
    mode: VersionMode,
  ): number {
    const segments = this.segments;
    const shortest = mode === "compare" ? 1 : 2;
    const hasA = aEnd - a >= shortest;
    const hasB = bEnd - b >= shortest;
    if (!hasA || !hasB) {
      if (hasA === hasB || mode === "match" || this.missingRelease === "equal") return 0;
      if (mode === "matchRelease") return hasA ? 2 : -2;
      if (this.missingRelease === "older") return hasA ? 1 : -1;
    }
    const colonA = this.haveDistEpoch ? lastIndexOf(bytes, COLON, a, aEnd) : aEnd;
    const colonB = this.haveDistEpoch ? lastIndexOf(bytes, COLON, b, bEnd) : bEnd;
    const order = segments(bytes, hasA ? a + 1 : a, colonA, hasB ? b + 1 : b, colonB);
    if (order !== 0 || colonA === aEnd || colonB === bEnd) return Math.sign(order);
    return Math.sign(segments(bytes, colonA + 1, aEnd, colonB + 1, bEnd));
  }

  compareText(a: string, b: string, mode: VersionMode): number {
    const middle = encodeUtf8(a).length;
    const bytes = encodeUtf8(a + b);
    return this.compare(bytes, 0, middle, middle, bytes.length, mode);
  }
}
