import { compareBytes, compareNumbers, isDigit, isLetter, skipDigits, skipLetters } from "./characters.js";

function skipSeparators(bytes: Uint8Array, start: number, end: number): number {
  let at = start;
  while (at < end && !isDigit(bytes[at]) && !isLetter(bytes[at])) at++;
  return at;
}

/** pacman's order: like rpm's, but trailing letters make a pre-release (`1.0rc` < `1.0`) and separators count. */
export function comparePacman(bytes: Uint8Array, a: number, aEnd: number, b: number, bEnd: number): number {
  while (a < aEnd && b < bEnd) {
    const runA = skipSeparators(bytes, a, aEnd);
    const runB = skipSeparators(bytes, b, bEnd);
    const longerGap = runA - a - (runB - b);
    a = runA;
    b = runB;
    if (a === aEnd || b === bEnd) break;
    if (longerGap !== 0) return longerGap;
    const numeric = isDigit(bytes[a]);
    if (numeric !== isDigit(bytes[b])) return numeric ? 1 : -1;
    const skip = numeric ? skipDigits : skipLetters;
    a = skip(bytes, a, aEnd);
    b = skip(bytes, b, bEnd);
    const order = (numeric ? compareNumbers : compareBytes)(bytes, runA, a, runB, b);
    if (order !== 0) return order;
  }
  if (a < aEnd) return isLetter(bytes[a]) ? -1 : 1;
  if (b < bEnd) return isLetter(bytes[b]) ? 1 : -1;
  return 0;
}
