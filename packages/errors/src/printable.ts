/**
 * Control characters, the line and paragraph separators, and the marks that reorder text. They are listed as ranges
 * because a Unicode property class takes longer to compile than most commands spend here.
 */
// biome-ignore lint/suspicious/noControlCharactersInRegex: finding them is the purpose
const UNSAFE = /[\x00-\x1f\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/g;

/** Spells a character as JSON does: `\u001b`. */
export function jsonEscape(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

/** Spells a character as `\x1b`, or as `\u202e` if two digits are too few. */
export function hexEscape(character: string): string {
  const code = character.charCodeAt(0);
  return code < 0x100 ? `\\x${code.toString(16).padStart(2, "0")}` : jsonEscape(character);
}

/** Spells every character as U+FFFD, for places where a backslash has a meaning. */
export function replacementCharacter(): string {
  return "\ufffd";
}

/** Makes text from a file or server one harmless line: `spell` replaces what could steer a terminal or forge a line. */
export function printable(text: string, spell: (character: string) => string = hexEscape): string {
  return text.replace(UNSAFE, spell);
}
