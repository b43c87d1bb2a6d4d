import { compareBytes, compareNumbers, isDigit, isLetter, skipDigits, skipLetters, TILDE } from "./characters.js";

const CARET = 0x5e;

/** What a version continues with, oldest first. */
const BEFORE = 0;
const END = 1;
const AFTER = 2;
const LETTERS = 3;
const DIGITS = 4;
const SEPARATOR = -1;

function kindAt(bytes: Uint8Array, at: number, end: number): number {
  if (at >= end) return END;
  const byte = bytes[at];
  if (isDigit(byte)) return DIGITS;
  if (isLetter(byte)) return LETTERS;
  return byte === TILDE ? BEFORE : byte === CARET ? AFTER : SEPARATOR;
}

/** rpm's order: runs of digits and of letters, with `~` before the end and `^` just after it. */
export function compareRpm(bytes: Uint8Array, a: number, aEnd: number, b: number, bEnd: number): number {
  for (;;) {
    let kindA = kindAt(bytes, a, aEnd);
    while (kindA === SEPARATOR) kindA = kindAt(bytes, ++a, aEnd);
    let kindB = kindAt(bytes, b, bEnd);
    while (kindB === SEPARATOR) kindB = kindAt(bytes, ++b, bEnd);
    if (kindA !== kindB || kindA === END) return kindA - kindB;
    let nextA = a + 1;
    let nextB = b + 1;
    let order = 0;
    if (kindA === DIGITS) {
      nextA = skipDigits(bytes, a, aEnd);
      nextB = skipDigits(bytes, b, bEnd);
      order = compareNumbers(bytes, a, nextA, b, nextB);
    } else if (kindA === LETTERS) {
      nextA = skipLetters(bytes, a, aEnd);
      nextB = skipLetters(bytes, b, bEnd);
      order = compareBytes(bytes, a, nextA, b, nextB);
    }
    if (order !== 0) return order;
    a = nextA;
    b = nextB;
  }
}
