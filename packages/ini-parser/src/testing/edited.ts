import { type IniDialect, IniDocument } from "../index.js";

/** The text after an edit. */
export function edited(text: string, edit: (document: IniDocument) => unknown, dialect?: IniDialect): string {
  const document = new IniDocument(text, { dialect });
  edit(document);
  return document.toString();
}

/** The bad lines of a text, as `line: message`. */
export function problemsOf(text: string, dialect?: IniDialect): string[] {
  return new IniDocument(text, { dialect, badLines: "keep" }).problems.map((it) => `${it.line}: ${it.message}`);
}
