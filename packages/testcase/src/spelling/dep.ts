import {
  ARCH_ANY,
  ID_EMPTY,
  OPERATOR_CODES,
  REL_AND,
  REL_COMPAT,
  REL_MULTIARCH,
  REL_NAMESPACE,
  REL_OR,
  type Store,
} from "@solvkit/core/internal";
import { escapeMatches, unescapeBytes } from "./escapes.js";
import { checkDepth, relate } from "./nesting.js";

const SYMBOLS: Readonly<Record<string, string>> = {
  and: "&",
  or: "|",
  with: "+",
  without: "-",
  arch: ".",
  compat: "compat >=",
};

/** The operators by their spelling, longest first. */
export const OPERATORS: ReadonlyMap<string, number> = new Map(
  Object.entries(OPERATOR_CODES)
    .map(([name, code]): [string, number] => [SYMBOLS[name] ?? (code < 8 ? name : `<${name.toUpperCase()}>`), code])
    .sort(([a], [b]) => b.length - a.length),
);

/** The spelling of each operator that has a name. */
export const OPERATOR_NAMES: ReadonlyMap<number, string> = new Map([...OPERATORS].map(([name, code]) => [code, name]));

function isComparison(op: number): boolean {
  return op > 0 && op < 8;
}

class DepParser {
  private readonly store: Store;
  private readonly text: string;
  private at = 0;
  private failed = false;

  constructor(store: Store, text: string) {
    this.store = store;
    this.text = text;
  }

  parse(): number {
    const dep = this.expression(false, 0);
    return this.failed || this.at < this.text.length ? 0 : dep;
  }

  /** A version, on the right of a comparison, takes no operator but `compat >=`. */
  private expression(isVersion: boolean, depth: number): number {
    checkDepth(depth);
    const { text } = this;
    let dep = this.operand(isVersion, depth);
    while (!this.failed) {
      this.skipBlanks();
      if (this.at === text.length || text[this.at] === ")") break;
      if (isVersion && !text.startsWith("compat >= ", this.at)) break;
      const op = this.operator();
      if (op === undefined) this.failed = true;
      else dep = relate(this.store, dep, op, this.expression(isComparison(op), depth + 1));
    }
    return dep;
  }

  private operand(isVersion: boolean, depth: number): number {
    const { text, store } = this;
    this.skipBlanks();
    const open = text.startsWith("namespace:", this.at) ? text.indexOf("(", this.at) : -1;
    const namespace = open < 0 ? 0 : store.strings.intern(text.slice(this.at, open));
    if (open >= 0) this.at = open;
    if (text[this.at] !== "(") return this.string(isVersion);
    this.at++;
    const inner = this.expression(false, depth + 1);
    if (text[this.at] === ")") this.at++;
    else this.failed = true;
    return namespace === 0 ? inner : relate(store, namespace, REL_NAMESPACE, inner);
  }

  private string(isVersion: boolean): number {
    const { text } = this;
    const start = this.at;
    for (let open = 0; this.at < text.length && text[this.at] > " "; this.at++) {
      if (text[this.at] === "(") open++;
      else if (text[this.at] === ")" && open-- === 0) break;
    }
    const word = text.slice(start, this.at);
    if (isVersion || !/.:any$/.test(word)) return this.intern(word);
    return this.store.rels.intern(this.intern(word.slice(0, -":any".length)), REL_MULTIARCH, ARCH_ANY);
  }

  private intern(word: string): number {
    if (word === "<NULL>") return 0;
    if (word === "\\00") return ID_EMPTY;
    if (!word.includes("\\")) return this.store.strings.intern(word);
    const bytes = unescapeBytes(word);
    return this.store.strings.internBytes(bytes, 0, bytes.length);
  }

  private operator(): number | undefined {
    const numbered = /^<(\d{1,9})>/.exec(this.text.slice(this.at, this.at + 11));
    if (numbered) {
      this.at += numbered[0].length;
      return Number(numbered[1]);
    }
    for (const [name, code] of OPERATORS) {
      if (!this.text.startsWith(name, this.at)) continue;
      this.at += name.length;
      return code;
    }
    return undefined;
  }

  private skipBlanks(): void {
    while (this.text[this.at] === " " || this.text[this.at] === "\t") this.at++;
  }
}

/** The id of a dependency in the spelling of test cases; 0 if the text is not one. */
export function parseDep(store: Store, text: string): number {
  return new DepParser(store, text).parse();
}

const NEEDS_ESCAPES = /^[[(<=>!]|^namespace:|[^!-\uffff]|\\/;
const FLAT_PARENTHESES = /^[^()]*(?:\([^()]*\)[^()]*)*$/;
const SPECIAL = /^[[<=>!]|(?<=^namespace):|[^!-\uffff]|[\\()]/g;

function spellString(store: Store, id: number, isRight: boolean): string {
  if (id === 0) return "<NULL>";
  const text = store.strings.text(id);
  if (text === "") return "\\00";
  const looksMultiArch = !isRight && /.:any$/s.test(text);
  if (!looksMultiArch && !NEEDS_ESCAPES.test(text) && FLAT_PARENTHESES.test(text)) return text;
  const escaped = escapeMatches(text, SPECIAL);
  return looksMultiArch ? escaped.replace(/:any$/, "\\3aany") : escaped;
}

function shortForm(store: Store, dep: number): string | undefined {
  const { rels, strings } = store;
  const left = rels.left(dep);
  if (left < 0) return undefined;
  if (rels.is(dep, REL_MULTIARCH) && rels.right(dep) === ARCH_ANY) return `${spellString(store, left, false)}:any`;
  if (!rels.is(dep, REL_NAMESPACE) || !strings.startsWith(left, "namespace:")) return undefined;
  return `${strings.text(left)}(${spellDep(store, rels.right(dep))})`;
}

function standsBare(op: number, outer: number, isRight: boolean): boolean {
  if (isComparison(op)) return !isComparison(outer) && (isRight || outer !== REL_COMPAT);
  if (!isRight) return false;
  return op === REL_COMPAT ? isComparison(outer) : op === outer && (op === REL_AND || op === REL_OR);
}

function spellRelation(store: Store, dep: number): string {
  const { rels } = store;
  const op = rels.op(dep);
  const operand = (part: number, isRight: boolean): string => {
    if (part >= 0) return spellString(store, part, isRight);
    const short = shortForm(store, part);
    if (short !== undefined) return short;
    const text = spellRelation(store, part);
    return standsBare(rels.op(part), op, isRight) ? text : `(${text})`;
  };
  return `${operand(rels.left(dep), false)} ${OPERATOR_NAMES.get(op) ?? `<${op}>`} ${operand(rels.right(dep), true)}`;
}

/** A dependency in the spelling of test cases, which is the same for every distribution. */
export function spellDep(store: Store, dep: number): string {
  return dep >= 0 ? spellString(store, dep, false) : (shortForm(store, dep) ?? spellRelation(store, dep));
}
