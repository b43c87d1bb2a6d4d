import { homedir } from "node:os";
import { ALIASES, COMMANDS, type CommandName } from "../options/commands.js";
import { COMMAND_OPTIONS, OPTIONS, type OptionRow, SHARED_OPTIONS } from "../options/table.js";
import { type Candidate, SCRIPTS } from "./scripts.js";

const ROWS: Readonly<Record<string, OptionRow>> = OPTIONS;
const LOADING_OPTIONS = { ...SHARED_OPTIONS.Sources, ...SHARED_OPTIONS["Trust and cache"] };

/** What belongs at the end of a command line. */
export interface Expectation {
  readonly typed: string;
  /** The `--option=` that `typed` starts with, if any. */
  readonly lead: string;
  readonly wanted: readonly Candidate[] | "packages" | "files";
  /** The options of the line that say where packages come from. */
  readonly sources: readonly string[];
}

/** The words after the program's name, unquoted. The last is the one being typed, and may be empty. */
function wordsOf(line: string): string[] {
  const words: string[] = [...(line.match(/(?:\\.|'[^']*'?|"[^"]*"?|[^\s'"\\])+/g) ?? [])];
  if (!line.endsWith(words.at(-1) ?? "")) words.push("");
  return words
    .slice(1)
    .map((word) => word.replace(/^~(?=\/)/, homedir).replace(/\\(.)|'([^']*)'?|"([^"]*)"?/g, "$1$2$3"));
}

function optionNamed(spelling: string): string | undefined {
  return Object.keys(ROWS).find((name) => spelling === `--${name}` || spelling === `-${ROWS[name].short}`);
}

function valuesOf({ choices, value = "" }: OptionRow): Expectation["wanted"] {
  if (choices) return choices.map((word) => ({ word }));
  return /SPEC|DEP/.test(value) ? "packages" : /FILE|DIR|PATH|SOURCE/.test(value) ? "files" : [];
}

function valuesFor(option: string, command: CommandName | undefined): Expectation["wanted"] {
  return valuesOf(
    option === "format" && command ? { ...ROWS.format, choices: COMMANDS[command].formats } : ROWS[option],
  );
}

function optionsOf(command: CommandName | undefined): Candidate[] {
  const own: readonly string[] = (command && COMMANDS[command].options) ?? [];
  const names = Object.keys(ROWS).filter((name) => !(name in COMMAND_OPTIONS) || own.includes(name));
  return names.map((name) => ({ word: `--${name}`, help: ROWS[name].help }));
}

function operandsOf(command: CommandName | undefined, typed: string): Expectation["wanted"] {
  if (command === undefined) return Object.entries(COMMANDS).map(([word, { summary }]) => ({ word, help: summary }));
  if (command === "completion") return Object.keys(SCRIPTS).map((word) => ({ word }));
  return /^[./]/.test(typed) ? "files" : valuesOf({ help: "", value: COMMANDS[command].usage });
}

/** Reads a command line that ends at the cursor. */
export function expectationAt(line: string): Expectation {
  const words = wordsOf(line);
  const typed = words.pop() ?? "";
  const sources: string[] = [];
  let command: CommandName | undefined;
  for (let at = 0; at < words.length; at++) {
    const word = words[at];
    const name = optionNamed(word.split("=")[0]);
    if (name === undefined) {
      if (Object.hasOwn(COMMANDS, word)) command ??= word as CommandName;
      else if (Object.hasOwn(ALIASES, word)) command ??= ALIASES[word];
      continue;
    }
    const takesNext = ROWS[name].value !== undefined && !word.includes("=");
    if (takesNext && ++at === words.length) return { typed, lead: "", wanted: valuesFor(name, command), sources };
    if (name in LOADING_OPTIONS) sources.push(...(takesNext ? [word, words[at]] : [word]));
  }
  const [lead, spelling] = /^(--[^=]+)=/.exec(typed) ?? ["", ""];
  const inline = optionNamed(spelling);
  if (inline) return { typed, lead, wanted: valuesFor(inline, command), sources };
  return { typed, lead, wanted: typed.startsWith("-") ? optionsOf(command) : operandsOf(command, typed), sources };
}
