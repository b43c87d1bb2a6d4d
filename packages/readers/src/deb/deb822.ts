import { type ReadInput, type ReadOptions, Reporter } from "../common/load.js";
import { quote } from "../common/read-error.js";
import { decodeText } from "../common/text.js";

/** A field of a stanza. */
export interface Deb822Field {
  /** As it is written. */
  readonly name: string;
  /** Without blanks around it. Continuation lines follow after line breaks, each without its first blank. */
  readonly value: string;
  readonly line: number;
}

/** A paragraph of fields. Names ignore case, and of a repeated field the last counts. */
export class Deb822Stanza {
  readonly fields: readonly Deb822Field[];

  constructor(fields: readonly Deb822Field[]) {
    this.fields = fields;
  }

  /** The line of the first field. */
  get line(): number {
    return this.fields[0]?.line ?? 0;
  }

  /** The field with its name and line. */
  field(name: string): Deb822Field | undefined {
    const wanted = name.toLowerCase();
    return this.fields.findLast((field) => field.name.toLowerCase() === wanted);
  }

  /** The field's value. */
  get(name: string): string | undefined {
    return this.field(name)?.value;
  }

  /** The value split at white space; none if the field is missing. */
  words(name: string): string[] {
    return this.get(name)?.match(/\S+/g) ?? [];
  }
}

/** The stanzas of cleaned text, given as its lines; `firstLine` is the number of the first. */
export function stanzasOf(lines: readonly string[], firstLine: number, reporter: Reporter): Deb822Stanza[] {
  const stanzas: { name: string; lines: string[]; line: number }[][] = [[]];
  lines.forEach((text, index) => {
    const fields = stanzas[stanzas.length - 1];
    const line = firstLine + index;
    if (text.startsWith("#")) return;
    const start = /^([^\s:<][^\s:]*)[ \t]*:/.exec(text);
    if (text.trim() === "") stanzas.push([]);
    else if (start) fields.push({ name: start[1], lines: [text.slice(start[0].length).trim()], line });
    else if (/^[ \t]/.test(text) && fields.length > 0) fields[fields.length - 1].lines.push(text.slice(1).trimEnd());
    else if (!text.trimStart().startsWith("#")) {
      const isFirst = stanzas.every((stanza) => stanza.length === 0);
      const found = isFirst && /^\s*<(!doctype html|html)/i.test(text) ? "an HTML page" : quote(text);
      throw reporter.error(isFirst ? "WRONG_FORMAT" : "MALFORMED", `expected "Field: value" but found ${found}`, {
        line,
      });
    }
  });
  return stanzas
    .filter((fields) => fields.length > 0)
    .map((fields) => fields.map(({ name, lines, line }) => ({ name, value: lines.join("\n").trim(), line })))
    .map((fields) => new Deb822Stanza(fields));
}

/** Parses any file in Debian's control format, such as apt's `.sources`. Lines that start with `#` are comments. */
export function parseDeb822(input: ReadInput, options: ReadOptions = {}): Deb822Stanza[] {
  const reporter = new Reporter(options);
  return stanzasOf(decodeText(input, reporter).split("\n"), 1, reporter);
}
