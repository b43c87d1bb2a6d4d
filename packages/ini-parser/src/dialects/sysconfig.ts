import { quoted } from "../errors.js";
import type { EntrySyntax, IniDialect } from "../syntax/dialect.js";

const ASSIGNMENT = /^(\s*(?:export[ \t]+)?(\w+))([ \t]*)=/;
const BLANKS = /[ \t]*/y;
const END_OF_VALUE = /\r?\n|\r?$|;/y;
const AFTER_VALUE = /#|[A-Za-z_]\w*=/y;
const SEMICOLON = /[ \t]*;/y;
const CLOSERS: Readonly<Record<string, string>> = { "(": ")", "{": "}", '"': '"', "'": "'", "`": "`" };

function matchAt(pattern: RegExp, text: string, offset: number): string | undefined {
  pattern.lastIndex = offset;
  return pattern.exec(text)?.[0];
}

/** The end of the `$(…)`, `${…}` or backquoted command whose opening character is at `open`; -1 if it has none. */
function endOfExpansion(text: string, open: number): number {
  const awaited = [CLOSERS[text[open]]];
  for (let at = open + 1; at < text.length; at++) {
    const [character, top] = [text[at], awaited[awaited.length - 1]];
    if (character === top) {
      awaited.pop();
      if (awaited.length === 0) return at + 1;
    } else if (top === "'") continue;
    else if (character === "\\") at++;
    else if (top === "`") continue;
    else if (character === "$" && /[({]/.test(text[at + 1] ?? "")) awaited.push(CLOSERS[text[++at]]);
    else if ((top === ")" ? "\"'`(" : '"`').includes(character)) awaited.push(CLOSERS[character]);
  }
  return -1;
}

/** Reads a value as a shell does, except that nothing is expanded and blanks between bare words belong to it. */
function readValue(
  text: string,
  start: number,
): { value: string; end: number; isAmbiguous: boolean } | "unclosed" | "code" {
  let value = "";
  let quote = "";
  let isAmbiguous = false;
  let at = start;
  while (quote ? at < text.length : matchAt(END_OF_VALUE, text, at) === undefined) {
    const [character, next = ""] = [text[at], text[at + 1]];
    if (character === "\r" && next === "\n") {
      isAmbiguous = true;
      at++;
    } else if (character === quote || (quote === "" && "\"'".includes(character))) {
      quote = quote ? "" : character;
      at++;
    } else if (quote !== "'" && character === "\\" && next !== "") {
      const lineEnd = next === "\n" ? 1 : text.startsWith("\r\n", at + 1) ? 2 : 0;
      if (lineEnd === 0) value += quote && !'$`"\\'.includes(next) ? `\\${next}` : next;
      at += 1 + (lineEnd || 1);
    } else if (quote !== "'" && (character === "`" || (character === "$" && /[({]/.test(next)))) {
      const end = endOfExpansion(text, character === "$" ? at + 1 : at);
      if (end < 0) return "unclosed";
      value += text.slice(at, end).replaceAll("\r\n", "\n");
      isAmbiguous = true;
      at = end;
    } else if (quote === "" && " \t".includes(character)) {
      const blanks = matchAt(BLANKS, text, at) ?? "";
      const after = at + blanks.length;
      if ((matchAt(END_OF_VALUE, text, after) ?? matchAt(AFTER_VALUE, text, after)) !== undefined) break;
      if (at > start) value += blanks;
      isAmbiguous = true;
      at = after;
    } else if (quote === "" && "|&<>()".includes(character)) {
      return "code";
    } else {
      isAmbiguous ||= (character === "$" && quote !== "'") || (character === "~" && quote === "");
      value += character;
      at++;
    }
  }
  return quote ? "unclosed" : { value, end: at, isAmbiguous };
}

/** The equals sign and the quoted value; a shell allows no blanks around the sign. */
function printValue(value: string, old = ""): string {
  const quote = /^[ \t]*=[ \t]*'/.test(old) && !value.includes("'") ? "'" : '"';
  const escaped = quote === "'" ? value : value.replace(/["$`\\]/g, "\\$&");
  // Empty quotes keep a value's own CRLF from being read as a line end.
  return `=${quote}${escaped.replaceAll("\r\n", `\r${quote}${quote}\n`)}${quote}`;
}

const entry: EntrySyntax = {
  read(text, start, limit) {
    const head = ASSIGNMENT.exec(text.slice(start, limit));
    if (!head) return undefined;
    const [whole, untilKey, key, blanks] = head;
    const afterSign = start + whole.length;
    // In `A = b=c` the blanks are padding; in `A= b=c` they end an empty value.
    const padding = blanks && /^[ \t]+(?=\w)/.exec(text.slice(afterSign, limit))?.[0];
    const read = readValue(text, afterSign + (padding?.length ?? 0));
    if (read === "unclosed")
      return { problem: `a quote or bracket in ${quoted(key)} is never closed`, end: text.length };
    if (read === "code") return { problem: `${quoted(key)} holds one of | & < > ( ) outside quotes`, end: limit };
    return {
      key,
      value: read.value,
      valueStart: start + untilKey.length,
      valueEnd: read.end,
      end: read.end + (matchAt(SEMICOLON, text, read.end)?.length ?? 0),
      isAmbiguous: read.isAmbiguous || blanks !== "",
    };
  },
  print: (key, value) => (/^[A-Za-z_]\w*$/.test(key) ? key + printValue(value) : undefined),
  printValue,
};

/**
 * Files of shell variables: `/etc/sysconfig`, `/etc/default`, `os-release`. Quotes and backslashes are read as a shell
 * reads them, but nothing is expanded or run. A written value is quoted so that a shell gets exactly that value.
 */
export const sysconfigDialect: IniDialect = {
  comments: [/^\s*#/, /#/],
  entries: [entry],
  globalValues: true,
  commentsLast: true,
};
