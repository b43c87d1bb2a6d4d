import { type Deb822Stanza, parseDeb822 } from "@solvkit/readers/deb";

/** The start of a line that is no field, continuation, comment or gap. */
const STRAY_LINE = /^(?![^\s:<][^\s:]*[ \t]*:|[ \t#]|$)/m;
const GAP = /\n[ \t]*\n/g;

/** Parses a part of a file, with the line numbers that it has there. */
function parsePart(text: string, start: number, end: number, file: string): Deb822Stanza[] {
  let linesBefore = 0;
  for (let at = text.indexOf("\n"); at >= 0 && at < start; at = text.indexOf("\n", at + 1)) linesBefore++;
  return parseDeb822("\n".repeat(linesBefore) + text.slice(start, end), { file });
}

/**
 * The stanzas of a Sources index that have a name as their own or among their binary packages. Parsing all of Debian's
 * would take seconds, so the others are only searched for stray lines.
 */
export function stanzasWith(text: string, name: string, file: string): Deb822Stanza[] {
  const stray = text.search(STRAY_LINE);
  // The parser has the words for it.
  if (stray >= 0) parsePart(text, stray, text.length, file);
  const mention = new RegExp(
    `^(?:Package|Binary)[ \\t]*:(?:.|\\n[ \\t])*?(?<=[\\s,:])${name.replace(/\W/g, "\\$&")}(?![^\\s,])`,
    "im",
  );
  const found: Deb822Stanza[] = [];
  let start = 0;
  for (const end of [...Array.from(text.matchAll(GAP), ({ index }) => index), text.length]) {
    if (mention.test(text.slice(start, end))) found.push(...parsePart(text, start, end, file));
    start = end;
  }
  return found;
}
