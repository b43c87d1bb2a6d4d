import { type DecodedText, obstacleToStoring, type TextFormat } from "./encoding.js";
import { IniError } from "./errors.js";
import { type Outline, outlineOf } from "./outline.js";
import type { Grammar } from "./syntax/grammar.js";
import { lineAt, lineEndOf } from "./syntax/lines.js";
import { isSignificant, scan, type Token } from "./syntax/scanner.js";

/** What a significant token must read as. */
export type Meaning = Pick<Token, "kind"> & Partial<Pick<Token, "name" | "value">>;

/** A file as tokens. Every change is read back with its neighbours, and made only if it means what was asked. */
export class TokenList {
  format: TextFormat;
  /** The edits since the file was read or written, to be made again if it changes on disk. */
  readonly journal: (() => void)[] = [];
  #tokens: readonly Token[];
  #outline: Outline | undefined;
  #isEditing = false;

  constructor(
    { text, format }: DecodedText,
    readonly grammar: Grammar,
    readonly file: string | undefined,
  ) {
    this.format = format;
    this.#tokens = scan(text, grammar);
  }

  get tokens(): readonly Token[] {
    return this.#tokens;
  }

  get outline(): Outline {
    this.#outline ??= outlineOf(this.#tokens, this.grammar, this.file);
    return this.#outline;
  }

  /** The line end for new lines: that of the first line. */
  get newline(): string {
    return lineEndOf(this.#tokens.find((token) => token.text.endsWith("\n"))?.text ?? "\n");
  }

  /** The text of a range of tokens. */
  text(from = 0, to = this.#tokens.length): string {
    return this.#tokens.slice(from, to).reduce((text, token) => text + token.text, "");
  }

  /** Whether a token, or the end of the file, is at the start of a line. */
  startsLine(index: number): boolean {
    return index === 0 || this.#tokens[index - 1].text.endsWith("\n");
  }

  /** Text with the file's line ends. */
  withNewlines(text: string): string {
    return text.replaceAll("\n", this.newline);
  }

  /** Makes an edit wholly or not at all, and notes `redo` in the journal. */
  edit(action: () => void, redo: () => void = action): void {
    if (this.#isEditing) {
      action();
      return;
    }
    this.#atomically(action);
    this.journal.push(redo);
  }

  /** Starts from other content and makes the journal's edits again, wholly or not at all. */
  rebase(other: TokenList): void {
    this.#atomically(() => {
      this.format = other.format;
      this.#setTokens(other.tokens);
      for (const redo of this.journal) redo();
    });
  }

  /** Replaces a range of tokens with text. False, with no change, unless the text reads as `expected` there. */
  replace(from: number, to: number, text: string, expected: readonly Meaning[]): boolean {
    const obstacle = obstacleToStoring(text, this.format.encoding);
    if (obstacle) throw this.refusal(obstacle);
    if (this.format.hasBareReturns && text.includes("\r")) return false;
    const tokens = this.#tokens;
    let [start, end] = [Math.max(0, from - 1), Math.min(tokens.length, to + 1)];
    // A bad line, such as an open quote, may be completed by text any distance away.
    if (this.outline.problems.length > 0) [start, end] = [0, tokens.length];
    while (start > 0 && !(isSignificant(tokens[start]) && this.startsLine(start))) start--;
    while (end < tokens.length && !(isSignificant(tokens[end - 1]) && this.startsLine(end))) end++;

    let window = this.text(start, from) + text + this.text(to, end);
    // In a file with no LF, a CR would be taken for a line end when it is next read.
    if (text.includes("\r") && lineAt(window, 0).end === window.length) window += this.newline;
    const scanned = scan(window, this.grammar);
    const found = scanned.filter(isSignificant);
    const wanted = [
      ...tokens.slice(start, from).filter(isSignificant),
      ...expected,
      ...tokens.slice(to, end).filter(isSignificant),
    ];
    if (found.length !== wanted.length || !wanted.every((meaning, at) => means(found[at], meaning))) return false;
    this.#setTokens(tokens.slice(0, start).concat(scanned, tokens.slice(end)));
    return true;
  }

  /** Like `replace`, for whole lines with LF between them. */
  replaceWithLines(from: number, to: number, lines: string, expected: readonly Meaning[]): boolean {
    return this.replace(from, to, this.withNewlines(`${this.startsLine(from) ? "" : "\n"}${lines}\n`), expected);
  }

  /** The error for an edit that cannot be made. */
  refusal(reason: string): IniError {
    return new IniError("INI_BAD_EDIT", reason, { file: this.file });
  }

  #setTokens(tokens: readonly Token[]): void {
    this.#tokens = tokens;
    this.#outline = undefined;
  }

  #atomically(action: () => void): void {
    const [tokens, format] = [this.#tokens, this.format];
    this.#isEditing = true;
    try {
      action();
    } catch (error) {
      this.#setTokens(tokens);
      this.format = format;
      throw error;
    } finally {
      this.#isEditing = false;
    }
  }
}

function means(token: Token, { kind, name = token.name, value = token.value }: Meaning): boolean {
  return token.kind === kind && token.name === name && token.value === value;
}
