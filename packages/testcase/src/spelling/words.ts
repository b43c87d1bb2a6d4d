/** The words of a line, which spaces and tabs separate. */
export function splitWords(text: string): string[] {
  return text.split(/[ \t]+/).filter(Boolean);
}

/** The text as one word. */
export function asWord(text: string): string {
  return text.replace(/[ \t\r\n]/g, "_");
}

/** Finds the member of `names` whose lower-case form is `word`. */
export function byLowerCase<Name extends string>(names: readonly Name[], word: string): Name | undefined {
  return names.find((name) => name.toLowerCase() === word);
}
