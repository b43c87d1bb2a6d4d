import { compareNumbers, isDigit, isLetter, type SegmentOrder, skipDigits, TILDE } from "./characters.js";

/**
 * Debian's order: `~`, the end, letters, then other characters, with runs of digits compared as numbers.
 * `digitWeight` places a digit against the end: dpkg counts a missing number as zero, libsolv as older than zero.
 */
function debianOrder(digitWeight: number): SegmentOrder {
  const weigh = (bytes: Uint8Array, at: number, end: number): number => {
    if (at >= end) return 0;
    const byte = bytes[at];
    if (isDigit(byte)) return digitWeight;
    return byte === TILDE ? -1 : isLetter(byte) ? byte : byte + 256;
  };
  return (bytes, a, aEnd, b, bEnd) => {
    while (a < aEnd || b < bEnd) {
      const weight = weigh(bytes, a, aEnd);
      const difference = weight - weigh(bytes, b, bEnd);
      if (difference !== 0) return difference;
      if (weight !== digitWeight) {
        a++;
        b++;
        continue;
      }
      const nextA = skipDigits(bytes, a, aEnd);
      const nextB = skipDigits(bytes, b, bEnd);
      const order = compareNumbers(bytes, a, nextA, b, nextB);
      if (order !== 0) return order;
      a = nextA;
      b = nextB;
    }
    return 0;
  };
}

export const compareDpkg: SegmentOrder = debianOrder(0);
export const compareLibsolvDeb: SegmentOrder = debianOrder(1);
