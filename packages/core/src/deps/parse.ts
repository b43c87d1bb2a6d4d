import type { Store } from "../store/store.js";
import { type BooleanOperator, comparisonCode, OPERATOR_CODES, REL_ELSE, REL_IF, REL_UNLESS } from "./operators.js";

/** How deep a dependency may nest, counting each link of a chain; real ones stay below 100. */
export const MAX_DEP_DEPTH = 1000;

const OPERATOR = /\s*(and|or|with|without|if|unless|else)(?=[\s(])/y;
const COMPARISON = /\s+([<=>]+)\s*/y;
const OPENING = /\s*\(/y;
const CLOSING = /\s*\)/y;
const BLANKS = /\s*/y;

/** Makes the caller's own form of a dependency from its parts. */
export interface DepBuilder<T> {
  simple(name: string, symbols?: string, version?: string): T;
  join(left: T, op: number, right: T): T;
  /** Throws for text that nests past the limit. Without it, such text counts as malformed. */
  readonly refuseDepth?: () => never;
}

/** Reads rpm's boolean dependencies. Every method returns undefined for text that is not one. */
class RichParser<T> {
  at = 0;
  private readonly text: string;
  private readonly builder: DepBuilder<T>;

  constructor(text: string, builder: DepBuilder<T>) {
    this.text = text;
    this.builder = builder;
  }

  operand(depth: number): T | undefined {
    if (depth > MAX_DEP_DEPTH) return this.builder.refuseDepth?.();
    if (this.take(OPENING)) return this.chain(0, depth + 1);
    const name = this.word();
    if (name === "") return undefined;
    const comparison = this.take(COMPARISON);
    if (!comparison) return this.builder.simple(name);
    const version = this.word().replace(/^0:(?=.)/, "");
    return version === "" ? undefined : this.builder.simple(name, comparison[1], version);
  }

  /** The rest of a group, through its `)`. A chain repeats one operator, except that `else` follows a condition. */
  private chain(previous: number, depth: number): T | undefined {
    const left = this.operand(depth);
    if (left === undefined || this.take(CLOSING)) return left;
    const word = this.take(OPERATOR)?.[1];
    if (word === undefined) return undefined;
    const op = OPERATOR_CODES[word as BooleanOperator];
    const fits = op === REL_ELSE ? previous === REL_IF || previous === REL_UNLESS : previous === 0 || previous === op;
    const right = fits ? this.chain(op, depth + 1) : undefined;
    return right === undefined ? undefined : this.builder.join(left, op, right);
  }

  /** Up to a blank, or to a `)` that closes no `(` of the word's own. */
  private word(): string {
    this.take(BLANKS);
    const start = this.at;
    for (let open = 0; this.at < this.text.length && this.text[this.at] > " "; this.at++) {
      if (this.text[this.at] === "(") open++;
      else if (this.text[this.at] === ")" && open-- === 0) break;
    }
    return this.text.slice(start, this.at);
  }

  private take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.text);
    if (match) this.at = pattern.lastIndex;
    return match;
  }
}

export function parseRich<T>(text: string, builder: DepBuilder<T>): T | undefined {
  if (!text.startsWith("(")) return undefined;
  const parser = new RichParser(text, builder);
  const dep = parser.operand(0);
  return text.slice(parser.at).trim() === "" ? dep : undefined;
}

/** The id of a rich dependency such as `(a >= 1 if b)`, or 0 if it is malformed. See {@link DepBuilder.refuseDepth}. */
export function parseRichDep({ strings, rels }: Store, text: string, refuseDepth?: () => never): number {
  const builder: DepBuilder<number> = {
    refuseDepth,
    simple: (name, symbols, version) =>
      symbols && version
        ? rels.intern(strings.intern(name), comparisonCode(symbols), strings.intern(version))
        : strings.intern(name),
    join: (left, op, right) => rels.intern(left, op, right),
  };
  return parseRich(text, builder) ?? 0;
}

/** `name op version`, split at the first comparison outside the name's own parentheses. */
export interface SplitComparison {
  readonly name: string;
  readonly op: number;
  readonly version: string;
}

/** Splits at the first run of `<`, `=` and `>`, or at `!=`; undefined unless both sides have text. */
export function splitComparison(text: string): SplitComparison | undefined {
  const match = /!=|[<=>]+/.exec(text);
  const name = text.slice(0, match?.index).trim();
  const version = match ? text.slice(match.index + match[0].length).trim() : "";
  return match && name && version ? { name, op: comparisonCode(match[0]), version } : undefined;
}
