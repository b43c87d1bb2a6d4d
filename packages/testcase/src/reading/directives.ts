import { splitWords } from "../spelling/words.js";

/** One line of a test case that says something. */
export interface Directive {
  readonly line: number;
  readonly name: string;
  readonly words: readonly string[];
  /** The whole line. */
  readonly text: string;
  /** The `#>` lines that follow it, without that mark. */
  readonly inline: string[];
}

/** In place of a file name: the content follows in lines that start with `#>`. */
export const INLINE = "<inline>";

/** Finds the directives among the lines of a test case. */
export function parseDirectives(lines: readonly string[]): Directive[] {
  const directives: Directive[] = [];
  let inline: string[] | undefined;
  for (const [at, text] of lines.entries()) {
    if (text.startsWith("#>")) {
      inline?.push(text.slice(2));
      continue;
    }
    const [name, ...words] = splitWords(text);
    inline = name === undefined || name.startsWith("#") ? undefined : [];
    if (inline) directives.push({ line: at + 1, name, words, text, inline });
  }
  return directives;
}

/** The file that a directive reads, which may be {@link INLINE}. */
export function fileOf({ name, words }: Directive): string | undefined {
  if (name === "repo") return words[2] === "empty" ? undefined : words.at(3);
  return name === "result" ? words.at(1) : undefined;
}
