import type { EntryMatch } from "./dialect.js";
import type { Grammar } from "./grammar.js";
import { type Line, lineAt } from "./lines.js";
import { capture } from "./patterns.js";

/** A piece of a file. Tokens laid end to end are the file; the last one of a line owns its comment and line end. */
export interface Token {
  readonly kind: "entry" | "begin" | "end" | "comment" | "blank" | "bad";
  readonly text: string;
  /** The number of line ends in `text`. */
  readonly lineEnds: number;
  /** The folded key or section name. */
  readonly name: string;
  /** An entry's value, or what is wrong with a bad line. */
  readonly value: string;
  /** The index of the section descriptor or entry syntax that read it. */
  readonly descriptor: number;
  /** Where, in `text`, the value starts and ends and the trailing blanks and comment start. */
  readonly valueStart: number;
  readonly valueEnd: number;
  readonly tailStart: number;
  readonly innerComments: readonly string[];
  readonly isAmbiguous: boolean;
}

/** A token in the making, whose offsets still count from the start of the whole text. */
type Found = Partial<EntryMatch> & Pick<Token, "kind"> & { end: number; descriptor?: number };

const NO_COMMENTS: readonly string[] = [];

/** Whether the token is more than a comment or a blank line. */
export function isSignificant({ kind }: Token): boolean {
  return kind !== "comment" && kind !== "blank";
}

/** Cuts text into tokens. What a line means does not depend on the section that it is in. */
export function scan(text: string, grammar: Grammar): Token[] {
  const tokens: Token[] = [];
  for (let start = 0; start < text.length; ) {
    const { found, next } = scanLine(text, start, grammar);
    for (const item of found) {
      const end = item === found.at(-1) ? next : item.end;
      const own = text.slice(start, end);
      tokens.push({
        kind: item.kind,
        text: own,
        lineEnds: own.split("\n").length - 1,
        name: grammar.fold(item.key ?? ""),
        value: item.value ?? "",
        descriptor: item.descriptor ?? -1,
        valueStart: (item.valueStart ?? start) - start,
        valueEnd: (item.valueEnd ?? start) - start,
        tailStart: item.end - start,
        innerComments: item.innerComments ?? NO_COMMENTS,
        isAmbiguous: item.isAmbiguous ?? false,
      });
      start = end;
    }
  }
  return tokens;
}

/** Reads the items of one line, and of any further lines that its entries reach into. */
function scanLine(text: string, start: number, grammar: Grammar): { found: Found[]; next: number } {
  const { commentsLast, lineCanContinue } = grammar.dialect;
  const whole = (kind: Token["kind"], { end, next }: Line, value?: string) => ({ found: [{ kind, end, value }], next });
  const limitOf = ({ start, end }: Line): number =>
    commentsLast ? end : start + grammar.inlineCommentStart(text.slice(start, end));

  let line = lineAt(text, start);
  const content = text.slice(start, line.end);
  if (content.trim() === "") return whole("blank", line);
  if (grammar.isCommentLine(content)) return whole("comment", line);
  if (lineCanContinue) line = lineAt(text, start, true);

  const found: Found[] = [];
  for (let at = start, limit = limitOf(line); /\S/.test(text.slice(at, limit)); ) {
    const item = readItem(text, at, limit, grammar);
    if (!item) {
      const rest = text.slice(at, limit);
      if (commentsLast && rest.slice(0, grammar.inlineCommentStart(rest)).trim() === "") break;
      return whole("bad", line, complaint(found.at(-1), grammar));
    }
    if (item.kind === "bad") return whole("bad", lineAt(text, Math.max(item.end, line.end)), item.value);
    at = item.end;
    if (at > line.end) {
      const comment = limit < line.end ? [text.slice(limit, line.end)] : [];
      found.push({ ...item, innerComments: [...comment, ...(item.innerComments ?? [])] });
      line = lineAt(text, at, lineCanContinue);
      limit = limitOf(line);
    } else {
      found.push(item);
    }
  }
  return found.length > 0 ? { found, next: line.next } : whole("comment", line);
}

function readItem(text: string, start: number, limit: number, grammar: Grammar): Found | undefined {
  // Ends come first, since a pattern for `<name>` also fits `</name>`.
  for (const kind of ["end", "begin"] as const) {
    for (const [descriptor, { [kind]: pattern }] of grammar.sections.entries()) {
      const match = pattern && capture(pattern, text, start, limit);
      if (match && match.end > start) return { kind, descriptor, key: match.groups[0]?.text, end: match.end };
    }
  }
  for (const [descriptor, syntax] of grammar.entries.entries()) {
    const match = syntax.read(text, start, limit);
    if (!match || match.end <= start) continue;
    return "problem" in match
      ? { kind: "bad", value: match.problem, end: match.end }
      : { ...match, kind: "entry", descriptor };
  }
  return undefined;
}

function complaint(before: Found | undefined, grammar: Grammar): string {
  if (before) return `unexpected text after the ${before.kind === "entry" ? "value" : "section marker"}`;
  return grammar.sections.length > 0 ? "not a section, an entry or a comment" : "not an entry or a comment";
}
