import { decodeUtf8 } from "../columns/utf8.js";
import { compareBytes, compareNumbers, isDigit, skipDigits, TILDE, ZERO } from "./characters.js";

/** Token kinds, oldest first. */
const PRE_RELEASE = 0;
const INVALID = 1;
const END = 2;
const REVISION = 3;
const HASH = 4;
const SUFFIX_NUMBER = 5;
const SUFFIX = 6;
const LETTER = 7;
const DOTTED_NUMBER = 8;
const FIRST_NUMBER = 9;
const START = 10;

const PRE_RELEASES = ["alpha", "beta", "pre", "rc"];
const SUFFIXES = [...PRE_RELEASES, "cvs", "svn", "git", "hg", "p"];

function isLower(byte: number): boolean {
  return byte >= 0x61 && byte <= 0x7a;
}

/** Walks over an apk version: `1.2.3a_rc1~f00-r4`. The current token is `start` up to `next`. */
class Tokens {
  kind = START;
  start = 0;
  suffixRank = 0;
  next: number;
  private readonly bytes: Uint8Array;
  private readonly end: number;

  constructor(bytes: Uint8Array, start: number, end: number) {
    this.bytes = bytes;
    this.next = start;
    this.end = end;
  }

  advance(): void {
    const { bytes, end, next: at, kind: previous } = this;
    const byte = bytes[at];
    const afterNumber = previous === FIRST_NUMBER || previous === DOTTED_NUMBER;
    const afterSuffix = previous === SUFFIX || previous === PRE_RELEASE;
    const beforeHash = previous !== START && previous !== HASH && previous !== REVISION;
    if (at >= end) this.take(END, end, end);
    else if (isDigit(byte) && (previous === START || afterSuffix))
      this.number(afterSuffix ? SUFFIX_NUMBER : FIRST_NUMBER, at);
    else if (byte === 0x2e && afterNumber) this.number(DOTTED_NUMBER, at + 1);
    else if (isLower(byte) && afterNumber) this.take(LETTER, at, at + 1);
    else if (byte === 0x5f && beforeHash) this.suffix(at + 1);
    else if (byte === TILDE && beforeHash) this.hash(at + 1);
    else if (byte === 0x2d && bytes[at + 1] === 0x72 && previous !== START && previous !== REVISION)
      this.number(REVISION, at + 2);
    else this.take(INVALID, at, end);
  }

  private take(kind: number, start: number, next: number): void {
    const valid = next > start || kind === END;
    this.kind = valid ? kind : INVALID;
    this.start = valid ? start : this.next;
    this.next = valid ? next : this.end;
  }

  private number(kind: number, start: number): void {
    this.take(kind, start, skipDigits(this.bytes, start, this.end));
  }

  private suffix(start: number): void {
    let at = start;
    while (at < this.end && isLower(this.bytes[at])) at++;
    const word = decodeUtf8(this.bytes, start, at);
    this.suffixRank = SUFFIXES.indexOf(word);
    this.take(PRE_RELEASES.includes(word) ? PRE_RELEASE : SUFFIX, start, at);
  }

  private hash(start: number): void {
    const bytes = this.bytes;
    let at = start;
    while (at < this.end && (isDigit(bytes[at]) || (bytes[at] >= 0x61 && bytes[at] <= 0x66))) at++;
    this.take(HASH, start, at);
  }
}

function isSuffix(token: Tokens): boolean {
  return token.kind === SUFFIX || token.kind === PRE_RELEASE;
}

function compareTokens(bytes: Uint8Array, a: Tokens, b: Tokens): number {
  if (isSuffix(a) && isSuffix(b)) return a.suffixRank - b.suffixRank;
  if (a.kind !== b.kind) return a.kind - b.kind;
  const isFraction = a.kind === DOTTED_NUMBER && (bytes[a.start] === ZERO || bytes[b.start] === ZERO);
  const asText = isFraction || a.kind === LETTER || a.kind === HASH || a.kind === INVALID;
  return (asText ? compareBytes : compareNumbers)(bytes, a.start, a.next, b.start, b.next);
}

/** apk's order. A version that starts with `~` equals every version that extends it. */
export function compareApk(bytes: Uint8Array, a: number, aEnd: number, b: number, bEnd: number): number {
  const fuzzyA = a < aEnd && bytes[a] === TILDE;
  const fuzzyB = b < bEnd && bytes[b] === TILDE;
  const left = new Tokens(bytes, fuzzyA ? a + 1 : a, aEnd);
  const right = new Tokens(bytes, fuzzyB ? b + 1 : b, bEnd);
  for (;;) {
    left.advance();
    right.advance();
    if ((fuzzyA && left.kind === END) || (fuzzyB && right.kind === END)) return 0;
    const order = compareTokens(bytes, left, right);
    if (order !== 0 || left.kind === END) return order;
  }
}
