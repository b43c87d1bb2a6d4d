import { quoted } from "../errors.js";
import type { EntrySyntax, IniDialect } from "../syntax/dialect.js";
import { lineAt } from "../syntax/lines.js";
import { readKey } from "./read-key.js";

const KEY = /^\s*([^\s=[#;](?:[^=]*[^\s=])?)\s*=\s*/;
// Blanks on both sides tell a comment from the marker in `C# tools`, `#fff` and `a;b`.
const INLINE_COMMENT = /\s[#;](?:\s|$)/;
const NEEDS_QUOTES = /^["'\s]|\s$|[\r\n]|(?:^|\s)[#;](?:\s|$)/;

/** The offset of the quote that closes the one at `open`, or -1. A doubled quote stands for itself. */
function closingQuote(text: string, open: number): number {
  let at = text.indexOf('"', open + 1);
  while (at >= 0 && text[at + 1] === '"') at = text.indexOf('"', at + 2);
  return at;
}

function endsValue(text: string, offset: number): boolean {
  return /^\s*(?:[#;]|$)/.test(text.slice(offset, lineAt(text, offset).end));
}

function printValue(value: string, old = ""): string {
  return NEEDS_QUOTES.test(value) || old.startsWith('"') ? `"${value.replaceAll('"', '""')}"` : value;
}

const entry: EntrySyntax = {
  read(text, start, limit) {
    const head = readKey(KEY, text, start, limit);
    if (!head) return undefined;
    const { key, valueStart } = head;
    const found = (value: string, end: number) => ({ key, value, valueStart, valueEnd: end, end });
    const rest = text.slice(valueStart, limit);
    if (rest.startsWith('"')) {
      const close = closingQuote(text, valueStart);
      if (close >= 0 && endsValue(text, close + 1)) {
        return found(
          text
            .slice(valueStart + 1, close)
            .replaceAll('""', '"')
            .replaceAll("\r\n", "\n"),
          close + 1,
        );
      }
      if (close < 0 || close >= limit)
        return { problem: `the value of ${quoted(key)} has no closing quote`, end: limit };
    }
    const single = /^'([^']*)'(?=\s*(?:[#;]|$))/.exec(rest);
    if (single) return found(single[1], valueStart + single[0].length);
    const comment = text.slice(valueStart - 1, limit).search(INLINE_COMMENT);
    const bare = (comment < 0 ? rest : rest.slice(0, comment)).trimEnd();
    return found(bare, valueStart + bare.length);
  },
  print: (key, value) => `${key} = ${printValue(value)}`.replace(/ $/, ""),
  printValue,
};

/**
 * Everyday INI: `[section]`, `key = value`, and comments with `#` or `;`. A value in double quotes may span lines and
 * writes a quote as two; a backslash is never special.
 */
export const iniDialect: IniDialect = {
  comments: [/^\s*[#;]/, /[#;]/],
  sections: [{ begin: { pattern: /\[\s*([^\s\]](?:[^\]]*[^\s\]])?)\s*\](?=\s*(?:[#;]|$))/, template: "[%s]" } }],
  entries: [entry],
  globalValues: true,
  commentsLast: true,
};
