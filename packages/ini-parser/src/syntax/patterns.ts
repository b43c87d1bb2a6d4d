import { IniError } from "../errors.js";
import type { IniPattern } from "./dialect.js";

const POSIX_CLASSES = new Map(
  Object.entries({
    alnum: "0-9A-Za-z",
    alpha: "A-Za-z",
    blank: " \\t",
    cntrl: "\\x00-\\x1f\\x7f",
    digit: "0-9",
    graph: "!-~",
    lower: "a-z",
    print: " -~",
    punct: "!-\\/:-@\\[-`\\{-~",
    space: " \\t-\\r",
    upper: "A-Z",
    xdigit: "0-9A-Fa-f",
  }),
);

/** A stateless `RegExp` with `flags` added, whose dot also matches line breaks. */
export function compilePattern(pattern: IniPattern, flags = ""): RegExp {
  try {
    const own = typeof pattern === "string" ? "" : pattern.flags.replace(/[gy]/g, "");
    const source = typeof pattern === "string" ? fromPosix(pattern) : pattern.source;
    return new RegExp(source, [...new Set(`s${own}${flags}`)].join(""));
  } catch (cause) {
    throw new IniError("INI_BAD_DIALECT", `Bad pattern ${pattern}: ${(cause as Error).message}`, {}, { cause });
  }
}

/** Like `compilePattern`, for a pattern that must capture at least `groups` groups. */
export function compileCapturing(pattern: IniPattern, groups: number, flags = ""): RegExp {
  const compiled = compilePattern(pattern, flags);
  const emptyMatch = new RegExp(`|${compiled.source}`, compiled.flags).exec("") ?? [];
  if (emptyMatch.length > groups) return compiled;
  throw new IniError("INI_BAD_DIALECT", `The pattern ${pattern} must capture ${groups} group(s)`);
}

// The two syntaxes differ inside brackets: POSIX has named classes, a leading "]" and no escapes.
function fromPosix(source: string): string {
  return source.replace(/\\.|\[(\^?)(\]?(?:\[:\w+:\]|[^\]])*)\]/gs, (whole, negation?: string, members?: string) => {
    if (members === undefined) return whole === "\\<" || whole === "\\>" ? "\\b" : whole;
    const translated = members.replace(/\[:(\w+):\]|[\\\][]/g, (member, name?: string) => {
      const range = name === undefined ? `\\${member}` : POSIX_CLASSES.get(name);
      if (range === undefined) throw new Error(`there is no class ${member}`);
      return range;
    });
    return `[${negation}${translated}]`;
  });
}

/** Puts the values in place of each `%s`, and drops a final newline. */
export function fillTemplate(template: string, ...values: string[]): string {
  let next = 0;
  return template.replace(/\n$/, "").replace(/%[s%]/g, (mark) => (mark === "%%" ? "%" : (values[next++] ?? "")));
}

/** A match, with offsets into the whole text. */
export interface Captured {
  readonly groups: readonly { readonly text: string; readonly start: number; readonly end: number }[];
  readonly end: number;
}

/** Matches a pattern with the flags `d` and `y` at `start`, or after the blanks there, short of `limit`. */
export function capture(pattern: RegExp, text: string, start: number, limit: number): Captured | undefined {
  const rest = text.slice(start, limit);
  pattern.lastIndex = 0;
  const match = pattern.exec(rest);
  if (!match) {
    const blanks = rest.search(/\S/);
    return blanks > 0 ? capture(pattern, text, start + blanks, limit) : undefined;
  }
  const end = start + match[0].length;
  const groups = match.slice(1).map((group = "", index) => {
    const offset = match.indices?.[index + 1]?.[0];
    const from = offset === undefined ? end : start + offset;
    return { text: group.replaceAll("\r\n", "\n"), start: from, end: from + group.length };
  });
  return { groups, end };
}
