import { quoted } from "../errors.js";
import type { EntryDescriptor, EntrySyntax, IniDialect, IniPattern } from "./dialect.js";
import { linesAfter } from "./lines.js";
import { capture, compileCapturing, compilePattern, fillTemplate } from "./patterns.js";

/** A dialect with its patterns compiled. */
export class Grammar {
  readonly sections: readonly { readonly begin: RegExp; readonly end?: RegExp }[];
  readonly entries: readonly EntrySyntax[];
  readonly #lineComments: readonly RegExp[];
  readonly #inlineComments: readonly RegExp[];
  readonly #listKeys: ReadonlySet<string>;

  constructor(readonly dialect: IniDialect) {
    const comments = (dialect.comments ?? []).map((it) => compilePattern(it, dialect.ignoreCaseInPatterns ? "i" : ""));
    this.#lineComments = comments.filter((pattern) => pattern.source.startsWith("^"));
    this.#inlineComments = comments.filter((pattern) => !pattern.source.startsWith("^"));
    this.#listKeys = new Set(dialect.listKeys?.map((key) => this.fold(key)));
    this.sections = (dialect.sections ?? []).map(({ begin, end }) => ({
      begin: this.#compile(begin.pattern, 1),
      end: end && this.#compile(end.pattern, 0),
    }));
    // The start of a multi-line value often fits a complete entry too, so those are tried last.
    this.entries = [
      ...dialect.entries.map((entry) => ("read" in entry ? entry : this.#singleLine(entry))),
      ...dialect.entries.flatMap((entry) => ("read" in entry ? [] : this.#multiLine(entry))),
    ];
  }

  /** A name in the case in which it is compared and listed. */
  fold(name: string): string {
    switch (this.dialect.nameCase) {
      case "lower":
        return name.toLowerCase();
      case "upper":
        return name.toUpperCase();
      case "capitalized":
        return name.toLowerCase().replace(/^./u, (initial) => initial.toUpperCase());
      default:
        return name;
    }
  }

  /** Whether the repeats of a folded key add up to one value. */
  isListKey(key: string): boolean {
    return this.#listKeys.has(key);
  }

  /** Whether every repeat of a folded key counts. */
  canRepeat(key: string): boolean {
    return this.dialect.repeatNames === true || this.isListKey(key);
  }

  /** Whether a comment pattern claims the whole line. */
  isCommentLine(line: string): boolean {
    return this.#lineComments.some((pattern) => pattern.test(line));
  }

  /** Where the first inline comment starts, or the text's length. A comment runs to the end of its line. */
  inlineCommentStart(text: string): number {
    return Math.min(text.length, ...this.#inlineComments.map((it) => text.search(it)).filter((at) => at >= 0));
  }

  #compile(pattern: IniPattern, groups: number): RegExp {
    return compileCapturing(pattern, groups, this.dialect.ignoreCaseInPatterns ? "dyi" : "dy");
  }

  #singleLine({ pattern, template }: EntryDescriptor): EntrySyntax {
    const compiled = this.#compile(pattern, 1);
    return {
      read(text, start, limit) {
        const match = capture(compiled, text, start, limit);
        if (!match) return undefined;
        const { end } = match;
        const [key, value = { text: "", start: end, end }] = match.groups;
        return { key: key.text, value: value.text, valueStart: value.start, valueEnd: value.end, end };
      },
      print: (key, value) => fillTemplate(template, key, value),
      printValue: (value) => value,
    };
  }

  #multiLine({ multiline, template }: EntryDescriptor): EntrySyntax[] {
    if (!multiline) return [];
    const [begin, end] = [this.#compile(multiline.begin, 2), this.#compile(multiline.end, 1)];
    const read: EntrySyntax["read"] = (text, start, limit) => {
      const opening = capture(begin, text, start, limit);
      if (!opening || text.slice(opening.end, limit).trim() !== "") return undefined;
      const [key, first] = opening.groups;
      const pieces = [first.text];
      const innerComments: string[] = [];
      for (const line of linesAfter(text, limit, this.dialect.lineCanContinue)) {
        const content = text.slice(line.start, line.end).replaceAll("\r\n", "\n");
        if (this.isCommentLine(content)) {
          innerComments.push(content);
          continue;
        }
        const closing = capture(end, text, line.start, line.end);
        pieces.push(closing ? closing.groups[0].text : content);
        if (!closing) continue;
        const value = pieces.join(this.dialect.joinMultiline ? "" : "\n");
        const valueEnd = closing.groups[0].end;
        return { key: key.text, value, valueStart: first.start, valueEnd, end: closing.end, innerComments };
      }
      return { problem: `the value of ${quoted(key.text)} never ends`, end: text.length };
    };
    return [{ read, print: (key, value) => fillTemplate(template, key, value), printValue: (value) => value }];
  }
}
