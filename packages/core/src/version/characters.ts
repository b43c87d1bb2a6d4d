/** Compares two byte ranges of one buffer as versions: negative, zero or positive. */
export type SegmentOrder = (bytes: Uint8Array, a: number, aEnd: number, b: number, bEnd: number) => number;

/** How the parts of `epoch:version-release` are ordered. */
export interface VersionRules {
  readonly segments: SegmentOrder;
  /**
   * How a version without a release stands to the same one with a release: as `older`, as if its release were `empty`
   * text, or as `equal`. With `none`, versions have no epoch and release to split off.
   */
  readonly missingRelease: "older" | "empty" | "equal" | "none";
}

export const TILDE = 0x7e;
export const ZERO = 0x30;

export function isDigit(byte: number): boolean {
  return byte >= ZERO && byte <= 0x39;
}

export function isLetter(byte: number): boolean {
  return (byte | 0x20) >= 0x61 && (byte | 0x20) <= 0x7a;
}

export function skipDigits(bytes: Uint8Array, start: number, end: number): number {
  let at = start;
  while (at < end && isDigit(bytes[at])) at++;
  return at;
}

export function skipLetters(bytes: Uint8Array, start: number, end: number): number {
  let at = start;
  while (at < end && isLetter(bytes[at])) at++;
  return at;
}

export function compareBytes(bytes: Uint8Array, a: number, aEnd: number, b: number, bEnd: number): number {
  for (; a < aEnd && b < bEnd; a++, b++) if (bytes[a] !== bytes[b]) return bytes[a] - bytes[b];
  return aEnd - a - (bEnd - b);
}

/** Runs of digits as numbers of any size. An empty run is zero. */
export function compareNumbers(bytes: Uint8Array, a: number, aEnd: number, b: number, bEnd: number): number {
  while (a < aEnd && bytes[a] === ZERO) a++;
  while (b < bEnd && bytes[b] === ZERO) b++;
  return aEnd - a - (bEnd - b) || compareBytes(bytes, a, aEnd, b, bEnd);
}
