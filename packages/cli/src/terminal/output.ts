import { jsonEscape, printable } from "@solvkit/errors/internal";
import { Channel } from "./channel.js";
import { Progress } from "./progress.js";

const STYLES = { bold: 1, red: 31, green: 32, yellow: 33, cyan: 36 } as const;

/** How a line stands out on a terminal. */
export type Style = keyof typeof STYLES;

/** One line of output. */
export type Line = string | { readonly text: string; readonly style: Style };

/** Everything that the command prints goes through here, which makes it harmless to a terminal. */
export class Output {
  readonly json: boolean;
  readonly progress: Progress;
  private readonly out = new Channel(1);
  private readonly err = new Channel(2);

  constructor({ json }: { readonly json: boolean }) {
    this.json = json;
    this.progress = new Progress(this.err);
  }

  /** The width that text on standard output should keep to. */
  get columns(): number {
    return this.out.columns;
  }

  /** The command's answer: `document` with --json, and otherwise the lines. */
  result(document: unknown, lines: () => readonly Line[]): void {
    this.progress.finish();
    this.print(this.out, this.json ? [JSON.stringify(document)] : lines());
  }

  /** The text of a JSON file, as the command's answer with or without --json. */
  document(text: string): void {
    this.progress.finish();
    this.print(this.out, text.trimEnd().split("\n"));
  }

  /** Lines for a person, who with --json reads only standard error. */
  show(lines: readonly Line[]): void {
    this.progress.finish();
    this.print(this.json ? this.err : this.out, lines);
  }

  /** Lines on standard error. */
  remark(lines: readonly Line[]): void {
    this.print(this.err, lines);
  }

  warn(message: string): void {
    this.remark([{ text: `warning: ${message}`, style: "yellow" }]);
  }

  /** Reports an error in one line, and with --json as the document too. */
  fail(code: string, message: string): void {
    this.remark([{ text: `solvkit: ${message}`, style: "red" }]);
    this.result({ ok: false, error: { code, message } }, () => []);
  }

  private print(channel: Channel, lines: readonly Line[]): void {
    if (lines.length === 0) return;
    this.progress.clear();
    const { hasColour } = channel;
    const texts = lines.map((line) => {
      if (typeof line === "string") return terminalText(line);
      return hasColour ? `\x1b[${STYLES[line.style]}m${terminalText(line.text)}\x1b[0m` : terminalText(line.text);
    });
    channel.write(`${texts.join("\n")}\n`);
  }
}

/** Tabs stay. The rest is spelled as in JSON, so that a JSON string keeps its value. */
function terminalText(text: string): string {
  return printable(text, (character) => (character === "\t" ? character : jsonEscape(character)));
}
