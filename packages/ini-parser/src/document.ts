import { iniDialect } from "./dialects/ini.js";
import { decodeText, encodeText, type IniEncoding, restoreText } from "./encoding.js";
import { IniError } from "./errors.js";
import type { IniProblem } from "./outline.js";
import { IniSection } from "./section.js";
import type { IniDialect } from "./syntax/dialect.js";
import { Grammar } from "./syntax/grammar.js";
import { TokenList } from "./token-list.js";

/** How to read a document. */
export interface IniOptions {
  /** Default: `iniDialect`. */
  readonly dialect?: IniDialect;
  /** `throw`, the default, fails on the first bad line. `keep` lists them in `problems` and leaves them in the text. */
  readonly badLines?: "throw" | "keep";
  /** The encoding of bytes with no byte-order mark. By default UTF-8, UTF-16 and Latin-1 are told apart by content. */
  readonly encoding?: IniEncoding;
  /** The name that errors give. */
  readonly file?: string;
}

/** A parsed file, which is also its own root section. Untouched, it gives back exactly the bytes that it was given. */
export class IniDocument extends IniSection {
  readonly #list: TokenList;
  readonly #options: IniOptions;
  #savedText: string;

  constructor(source: string | Uint8Array = "", options: IniOptions = {}) {
    const list = read(source, new Grammar(options.dialect ?? iniDialect), options);
    super(list);
    this.#list = list;
    this.#options = options;
    this.#savedText = list.text();
  }

  /** The bad lines, in order. */
  get problems(): readonly IniProblem[] {
    return this.#list.outline.problems;
  }

  /** The encoding that was read, which `toBytes` uses too. */
  get encoding(): IniEncoding {
    return this.#list.format.encoding;
  }

  /** Stores the file in another encoding from now on. Only UTF-16 gets a byte-order mark. */
  setEncoding(encoding: IniEncoding): void {
    const list = this.#list;
    list.edit(() => {
      if (encoding === this.encoding) return;
      encodeText(list.text(), decodeText("", encoding).format.encoding, list.file);
      list.format = { ...list.format, encoding, hasByteOrderMark: encoding.startsWith("utf-16") };
    });
  }

  /** The whole text, with its byte-order mark if it had one. */
  override toString(): string {
    const { tokens, grammar, format } = this.#list;
    let text = this.#list.text();
    if (grammar.dialect.finalBlankLines === "drop" && text !== this.#savedText) {
      text = this.#list.text(0, tokens.findLastIndex((token) => token.kind !== "blank") + 1);
    }
    return restoreText({ text, format });
  }

  /** The whole text in the file's encoding. */
  toBytes(): Uint8Array {
    return encodeText(this.toString(), this.encoding, this.#list.file);
  }

  /** The number of edits that are not yet saved. */
  protected get editCount(): number {
    return this.#list.journal.length;
  }

  /** Forgets the oldest edits, now that they are saved. */
  protected forgetEdits(count: number): void {
    this.#list.journal.splice(0, count);
  }

  /** Reads newer content of the same file and makes the unsaved edits again on top of it. */
  protected rebase(source: Uint8Array): void {
    const list = this.#list;
    if (list.grammar.dialect.repeatNames && this.editCount > 0) {
      const reason = "changed since it was read, and with repeated names the edits cannot be merged";
      throw new IniError("INI_CONFLICT", reason, { file: list.file });
    }
    const newer = read(source, list.grammar, this.#options);
    list.rebase(newer);
    this.#savedText = newer.text();
  }
}

function read(source: string | Uint8Array, grammar: Grammar, { encoding, file, badLines }: IniOptions): TokenList {
  const list = new TokenList(decodeText(source, encoding, file), grammar, file);
  const [problem] = list.outline.problems;
  if (problem && badLines !== "keep") throw new IniError("INI_SYNTAX", problem.message, { file, line: problem.line });
  return list;
}
