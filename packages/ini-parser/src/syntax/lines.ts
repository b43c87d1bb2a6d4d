/** The rest of a line, as offsets into the text. */
export interface Line {
  readonly start: number;
  /** Where the content ends and the LF or CRLF begins. */
  readonly end: number;
  /** Where the next line starts. */
  readonly next: number;
}

/** The line from `start` on. With `canContinue`, a final backslash takes in the next line too. */
export function lineAt(text: string, start: number, canContinue = false): Line {
  for (let from = start; ; ) {
    const feed = text.indexOf("\n", from);
    if (feed < 0) return { start, end: text.length, next: text.length };
    const end = feed > from && text[feed - 1] === "\r" ? feed - 1 : feed;
    from = feed + 1;
    if (!canContinue || text[end - 1] !== "\\" || from === text.length) return { start, end, next: from };
  }
}

/** Each line after the one that holds `offset`. */
export function* linesAfter(text: string, offset: number, canContinue = false): Generator<Line> {
  for (let line = lineAt(text, offset); line.next < text.length; ) {
    line = lineAt(text, line.next, canContinue);
    yield line;
  }
}

/** The LF or CRLF that ends the text, if any. */
export function lineEndOf(text: string): string {
  return text.endsWith("\r\n") ? "\r\n" : text.endsWith("\n") ? "\n" : "";
}

/** The blanks that start the text. */
export function indentOf(text: string): string {
  return /^[ \t]*/.exec(text)?.[0] ?? "";
}
