import { IniError, quoted } from "./errors.js";
import type { Grammar } from "./syntax/grammar.js";
import { isSignificant, type Token } from "./syntax/scanner.js";

/** A line that makes no sense in the dialect. It stays in the file. */
export interface IniProblem {
  /** Counted from 1. */
  readonly line: number;
  readonly message: string;
}

/** One stretch of a section in the file, as token indexes. Repeated sections have several. */
export interface Block {
  readonly name: string;
  /** The header; -1 for the root. */
  readonly begin: number;
  readonly descriptor: number;
  /** Whether it lasts until an end marker, and so can hold sections. */
  readonly canNest: boolean;
  readonly entries: number[];
  readonly children: Block[];
  /** The end marker, if there is one. */
  end?: number;
  /** The last token that is not a comment, those of inner sections included. */
  last: number;
  /** The last token after which an entry belongs to this block. */
  anchor: number;
}

/** The structure of a list of tokens. */
export interface Outline {
  readonly root: Block;
  /** The line on which each token starts. */
  readonly lines: readonly number[];
  readonly problems: readonly IniProblem[];
}

const MAX_DEPTH = 100;

/** Finds the sections that tokens form. */
export function outlineOf(tokens: readonly Token[], grammar: Grammar, file: string | undefined): Outline {
  const { globalValues, noNestedSections } = grammar.dialect;
  const root = newBlock("", -1, -1, true);
  const open = [root];
  const lines: number[] = [];
  const problems: IniProblem[] = [];
  let nextLine = 1;

  for (let index = 0; index < tokens.length; index++) {
    const token = tokens[index];
    const line = nextLine;
    lines.push(line);
    nextLine += token.lineEnds;
    if (!isSignificant(token)) continue;
    if (token.kind === "begin" && !open[open.length - 1].canNest) open.pop();
    const top = open[open.length - 1];
    let message: string | undefined;

    if (token.kind === "begin") {
      if (noNestedSections && top !== root) message = `section ${quoted(token.name)} is inside another`;
      if (open.length > MAX_DEPTH) {
        throw new IniError("INI_TOO_LARGE", `sections nest deeper than the limit of ${MAX_DEPTH}`, { file, line });
      }
      const block = newBlock(token.name, index, token.descriptor, grammar.sections[token.descriptor].end !== undefined);
      top.children.push(block);
      open.push(block);
    } else if (token.kind === "end" && top !== root) {
      const [closed] = open.splice(depthClosedBy(token, open));
      closed.end = closed.last = index;
      open[open.length - 1].anchor = index;
    } else {
      top.anchor = index;
      if (token.kind === "bad") message = token.value;
      else if (token.kind === "end") message = "this ends a section, but none is open";
      else if (top !== root || globalValues) top.entries.push(index);
      else message = `${quoted(token.name)} is outside any section`;
    }
    for (const block of open) block.last = index;
    if (message !== undefined) problems.push({ line, message });
  }

  for (const { name, begin, canNest } of open.slice(1)) {
    if (canNest) problems.push({ line: lines[begin], message: `section ${quoted(name)} never ends` });
  }
  return { root, lines, problems: problems.sort((a, b) => a.line - b.line) };
}

function newBlock(name: string, begin: number, descriptor: number, canNest: boolean): Block {
  return { name, begin, descriptor, canNest, entries: [], children: [], last: begin, anchor: begin };
}

/** An end closes the innermost section of its name, else of its descriptor, else the innermost. */
function depthClosedBy({ name, descriptor }: Token, open: readonly Block[]): number {
  const byName = name === "" ? -1 : open.findLastIndex((block) => block.name === name);
  const byDescriptor = open.findLastIndex((block) => block.descriptor === descriptor);
  return byName > 0 ? byName : byDescriptor > 0 ? byDescriptor : open.length - 1;
}
