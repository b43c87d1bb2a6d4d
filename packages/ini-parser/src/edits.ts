import { type IniError, quoted } from "./errors.js";
import type { Block } from "./outline.js";
import { indentOf, lineEndOf } from "./syntax/lines.js";
import { fillTemplate } from "./syntax/patterns.js";
import { isSignificant, type Token } from "./syntax/scanner.js";
import type { Meaning, TokenList } from "./token-list.js";

/** Gives an entry another value: in place if that reads back, else through the first template that does. */
export function changeValue(list: TokenList, index: number, value: string): void {
  const token = list.tokens[index];
  const { text, name, valueStart, valueEnd } = token;
  if (token.value === value && !token.isAmbiguous) return;
  const { entries } = list.grammar;
  const own = entries[token.descriptor];
  const attempt = (head: string, middle: string | undefined, tail: string): boolean =>
    middle !== undefined &&
    list.replace(index, index + 1, innerCommentLines(list, token) + head + list.withNewlines(middle) + tail, [
      { kind: "entry", name, value },
    ]);
  const printed = own.printValue(value, text.slice(valueStart, valueEnd));
  // The second try keeps a value apart from a comment that followed an empty one.
  if (["", " "].some((gap) => attempt(text.slice(0, valueStart), printed, gap + text.slice(valueEnd)))) return;
  if (entries.some((syntax) => attempt(indentOf(text), syntax.print(name, value), text.slice(token.tailStart)))) return;
  throw cannotHold(list, name);
}

/** Adds an entry to a block at `depth`: after the token `after`, or else last. */
export function addEntry(list: TokenList, block: Block, depth: number, entry: [string, string], after?: number): void {
  const [name, value] = entry;
  const { dialect, entries } = list.grammar;
  if (depth === 0 && !dialect.globalValues) throw list.refusal(`${quoted(name)} needs a section in this kind of file`);
  // A file of nothing but comments keeps them on top.
  const at = block.last < 0 ? list.tokens.length : (after ?? block.anchor) + 1;
  const neighbour = block.entries.findLast((index) => list.startsLine(index));
  const indent = neighbour === undefined ? (dialect.indent ?? "").repeat(depth) : indentOf(list.tokens[neighbour].text);
  for (const syntax of entries) {
    const text = syntax.print(name, value);
    if (text !== undefined && list.replaceWithLines(at, at, indent + text, [{ kind: "entry", name, value }])) return;
  }
  throw cannotHold(list, name);
}

/** Adds an empty section at the end of a block at `depth`. */
export function addBlock(list: TokenList, parent: Block, depth: number, name: string): void {
  const { sections = [], indent = "", noNestedSections } = list.grammar.dialect;
  if (!parent.canNest || (depth > 0 && noNestedSections)) {
    throw list.refusal(`section ${quoted(parent.name)} cannot hold sections in this kind of file`);
  }
  const at = depth === 0 ? list.tokens.length : (parent.end ?? parent.last + 1);
  const gap = depth === 0 && at > 0 && list.tokens[at - 1].kind !== "blank" ? "\n" : "";
  for (const { begin, end } of sections) {
    const lines = (end ? [begin, end] : [begin]).map((it) => indent.repeat(depth) + fillTemplate(it.template, name));
    const expected: Meaning[] = end ? [{ kind: "begin", name }, { kind: "end" }] : [{ kind: "begin", name }];
    if (list.replaceWithLines(at, at, gap + lines.join("\n"), expected)) return;
  }
  throw list.refusal(`${quoted(name)} cannot name a section in this kind of file`);
}

/** Removes the tokens from `first` to `last`, and on request the comment above them. */
export function removeTokens(list: TokenList, first: number, last: number, withComment = false): void {
  const token = list.tokens[first];
  const from = withComment ? commentRange(list, first)[0] : first;
  const comments = withComment ? "" : innerCommentLines(list, token);
  const lineEnd = list.startsLine(from) ? "" : lineEndOf(list.tokens[last].text);
  if (list.replace(from, last + 1, comments + lineEnd, [])) return;
  throw list.refusal(`removing ${quoted(token.name)} would change the meaning of the lines around it`);
}

/** The comment lines above a token, without the blank lines around them and with no final newline. */
export function commentAbove(list: TokenList, index: number): string {
  const text = list.text(...commentRange(list, index));
  return text.slice(0, text.length - lineEndOf(text).length).replaceAll("\r\n", "\n");
}

/** Replaces the comment lines above a token. */
export function changeComment(list: TokenList, index: number, comment: string): void {
  const [from, to] = commentRange(list, index);
  const lines = comment.replace(/\r?\n$/, "").replaceAll("\r\n", "\n");
  if (lines === "" ? list.replace(from, to, "", []) : list.replaceWithLines(from, to, lines, [])) return;
  throw list.refusal("each line of a comment needs the file's comment marker");
}

/** The comment on the line of a token. */
export function inlineComment({ text, tailStart }: Token): string {
  return text.slice(tailStart).trim();
}

function commentRange({ tokens }: TokenList, index: number): [from: number, to: number] {
  let [from, to] = [index, index];
  while (from > 0 && !isSignificant(tokens[from - 1])) from--;
  while (from < to && tokens[from].kind === "blank") from++;
  while (from < to && tokens[to - 1].kind === "blank") to--;
  return [from, to];
}

function innerCommentLines(list: TokenList, { innerComments }: Token): string {
  return innerComments.map((comment) => comment + list.newline).join("");
}

function cannotHold(list: TokenList, key: string): IniError {
  return list.refusal(`${quoted(key)} cannot be written with this value: this kind of file would not read it back`);
}
