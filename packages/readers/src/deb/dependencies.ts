import {
  decodeUtf8,
  HASH_PRIME,
  HASH_SEED,
  type IntList,
  MAX_DEP_DEPTH,
  REL_ARCH,
  REL_EQ,
  REL_GT,
  REL_LT,
  REL_MULTIARCH,
  REL_OR,
  type RelationTable,
  type StringTable,
} from "@solvkit/core/internal";
import { spells } from "../common/byte-values.js";
import type { Load } from "../common/load.js";
import type { ReadErrorCode } from "../common/read-error.js";
import { quote } from "../common/read-error.js";

const SPACE = 0x20;
const OPEN = 0x28;
const CLOSE = 0x29;
const COMMA = 0x2c;
const COLON = 0x3a;
const LESS = 0x3c;
const EQUALS = 0x3d;
const GREATER = 0x3e;
const BRACKET = 0x5b;
const BAR = 0x7c;

const ENDS_NAME = 1;
const ENDS_VERSION = 2;
const ENDS_NATIVE_NAME = 4;
const ENDINGS = new Uint8Array(256).fill(ENDS_NAME | ENDS_VERSION, 0, SPACE + 1);
ENDINGS[OPEN] = ENDINGS[BAR] = ENDINGS[COLON] = ENDS_NAME;
ENDINGS[CLOSE] = ENDS_VERSION;
// dpkg takes only ASCII; this byte starts the no-break space that copied text may have.
ENDINGS[0xc2] = ENDS_NATIVE_NAME;
ENDINGS.fill(ENDS_NATIVE_NAME, 0x41, 0x5b);
ENDINGS[COMMA] = ENDS_NAME | ENDS_VERSION;

export function toLowerCase(byte: number): number {
  return byte > 0x40 && byte < 0x5b ? byte + 32 : byte;
}

/** Parses fields such as `a (>= 1) | b:any, c` from bytes. White space must follow the field. */
export class DependencyParser {
  private readonly strings: StringTable;
  private readonly rels: RelationTable;
  private readonly native: boolean;
  private readonly fail: (problem: string, code?: ReadErrorCode) => never;
  private at = 0;
  private end = 0;

  /** `fail` gets the words that follow "the field has". */
  constructor(load: Load, fail: (problem: string, code?: ReadErrorCode) => never) {
    this.strings = load.store.strings;
    this.rels = load.store.rels;
    this.native = load.native;
    this.fail = fail;
  }

  /** Appends the entries of the field to `list`. */
  parse(bytes: Uint8Array, start: number, end: number, list: IntList): void {
    this.at = start;
    this.end = end;
    while (this.at < end) {
      const dep = this.alternatives(bytes, 0);
      if (dep !== 0) list.push(dep);
      this.at++;
    }
  }

  /** One entry, up to its comma; 0 if it is empty. */
  private alternatives(bytes: Uint8Array, depth: number): number {
    let next = this.peek(bytes);
    if (next === COMMA) return 0;
    let dep = this.word(bytes, this.native ? ENDS_NAME | ENDS_NATIVE_NAME : ENDS_NAME);
    if (dep === 0) this.fail("an entry without a name");
    if (bytes[this.at] === COLON) dep = this.qualified(bytes, dep);
    next = this.peek(bytes);
    if (next === OPEN) {
      dep = this.versioned(bytes, dep);
      next = this.peek(bytes);
    }
    if (next !== COMMA && next !== BAR) next = this.skipRestrictions(bytes);
    if (next === COMMA) return dep;
    if (depth >= MAX_DEP_DEPTH) this.fail(`more than ${MAX_DEP_DEPTH} alternatives`, "LIMIT_EXCEEDED");
    this.at++;
    const rest = this.alternatives(bytes, depth + 1);
    return rest === 0 ? dep : this.rels.intern(dep, REL_OR, rest);
  }

  /** Skips white space and gives the next byte; the end of the field counts as a comma. */
  private peek(bytes: Uint8Array): number {
    let at = this.at;
    while (at < this.end && bytes[at] <= SPACE) at++;
    this.at = at;
    return at < this.end ? bytes[at] : COMMA;
  }

  /** Interns the text up to one of the endings; 0 if there is none. */
  private word(bytes: Uint8Array, ending: number): number {
    const start = this.at;
    const endings = ENDINGS;
    let at = start;
    let hash = HASH_SEED;
    for (let byte = bytes[at]; (endings[byte] & ending) === 0; byte = bytes[++at]) {
      hash = Math.imul(hash ^ byte, HASH_PRIME);
    }
    // A capital stops the scan of a name, so that the usual ones pay nothing for it.
    if (toLowerCase(bytes[at]) !== bytes[at]) {
      for (; (endings[toLowerCase(bytes[at])] & ending) === 0; at++) bytes[at] = toLowerCase(bytes[at]);
      return this.word(bytes, ending);
    }
    this.at = at;
    return at === start ? 0 : this.strings.internHashed(bytes, start, at, hash);
  }

  private versioned(bytes: Uint8Array, name: number): number {
    this.at++;
    this.peek(bytes);
    const start = this.at;
    let op = 0;
    for (let byte = bytes[start]; byte >= LESS && byte <= GREATER; byte = bytes[++this.at]) {
      op |= byte === LESS ? REL_LT : byte === EQUALS ? REL_EQ : REL_GT;
    }
    // For dpkg, a lone `<` or `>` is an old spelling of `<=` or `>=`.
    if (this.at - start <= (this.native ? 1 : 0)) op |= REL_EQ;
    const version = this.peek(bytes) === COMMA ? 0 : this.word(bytes, ENDS_VERSION);
    if (this.peek(bytes) !== CLOSE) this.fail('an unclosed "("');
    if (version === 0) this.fail("a comparison without a version");
    this.at++;
    return this.rels.intern(name, op, version);
  }

  /** `name:any` or `name:architecture`, from the colon on. */
  private qualified(bytes: Uint8Array, name: number): number {
    const { strings, rels } = this;
    const colon = this.at;
    while (bytes[this.at] === COLON || (ENDINGS[bytes[this.at]] & ENDS_NAME) === 0) this.at++;
    const end = this.at;
    if (spells(bytes, colon, end, ":any")) {
      return rels.intern(name, REL_MULTIARCH, strings.internBytes(bytes, colon + 1, end));
    }
    const qualifier = decodeUtf8(bytes, colon + 1, end);
    if (!this.native || !/^[a-z][a-z\d-]*$/.test(qualifier))
      return strings.intern(`${strings.text(name)}:${qualifier}`);
    return qualifier === "native" ? name : rels.intern(name, REL_ARCH, strings.intern(qualifier));
  }

  /** Passes over `[amd64]` and `<profile>`, which mean nothing in a binary package, and gives the byte after them. */
  private skipRestrictions(bytes: Uint8Array): number {
    const start = this.at;
    let at = start;
    while (at < this.end && bytes[at] !== COMMA && !(this.native && bytes[at] === BAR)) at++;
    this.at = at;
    if (this.native) {
      const text = decodeUtf8(bytes, start, at).trimEnd();
      const isRestriction = bytes[start] === BRACKET ? text.includes("]") : /^<[^<>=]+>/.test(text);
      if (!isRestriction) this.fail(`${quote(text)} where a comma or "(" should be`);
    }
    return this.peek(bytes);
  }
}
