import { parseArgs } from "node:util";
import { usageError } from "../failure.js";
import { ALIASES, COMMANDS, type Command, type CommandName } from "./commands.js";
import { COMMAND_OPTIONS, OPTIONS, type OptionRow, type Options } from "./table.js";

/** A command line whose form has been checked. */
export interface CommandLine {
  readonly command: CommandName | undefined;
  readonly operands: readonly string[];
  readonly options: Options;
}

const ROWS: Readonly<Record<string, OptionRow>> = OPTIONS;

/** The choice that shares most of its start and end with `typed`, as a hint; none if too little is shared. */
function suggestion(typed: string, choices: readonly string[], prefix = ""): string {
  const likeness = (choice: string): number => {
    const shortest = Math.min(typed.length, choice.length);
    let shared = 0;
    while (shared < shortest && typed[shared] === choice[shared]) shared++;
    for (let back = 1; shared < shortest && typed.at(-back) === choice.at(-back); back++) shared++;
    return shared / Math.max(typed.length, choice.length);
  };
  const best = choices.reduce((a, b) => (likeness(b) > likeness(a) ? b : a));
  return likeness(best) >= 0.5 ? `; did you mean ${prefix}${best}?` : '; see "solvkit --help"';
}

function commandNamed(name: string): CommandName {
  if (Object.hasOwn(COMMANDS, name)) return name as CommandName;
  if (Object.hasOwn(ALIASES, name)) return ALIASES[name];
  throw usageError(`Unknown command "${name}"${suggestion(name, Object.keys(COMMANDS))}`);
}

function checkedValue(row: OptionRow, spelling: string, value: string | undefined, isInline?: boolean): string | true {
  if (row.value === undefined) {
    if (value === undefined) return true;
    throw usageError(`${spelling} takes no value`);
  }
  if (!value || (!isInline && /^-./.test(value)))
    throw usageError(`${spelling} needs a value: ${spelling} ${row.value}`);
  if (row.choices?.includes(value) === false) {
    throw usageError(`${spelling} must be one of ${row.choices.join(", ")}, not "${value}"`);
  }
  return value;
}

function checkAgainstCommand(name: CommandName, operands: readonly string[], values: Options): void {
  const given = Object.keys(values);
  const {
    options = [],
    operands: [least, most] = [0, Number.POSITIVE_INFINITY],
    usage,
    formats = [],
  }: Command = COMMANDS[name];
  const foreign = given.find((option) => option in COMMAND_OPTIONS && !options.some((own) => own === option));
  if (foreign !== undefined) throw usageError(`--${foreign} is not an option of ${name}`);
  if (values.format !== undefined && !formats.includes(values.format)) {
    throw usageError(`--format must be one of ${formats.join(", ")}, not "${values.format}"`);
  }
  if (operands.length < least || operands.length > most) {
    throw usageError(
      `Too ${operands.length < least ? "few" : "many"} arguments; usage: solvkit ${name} ${usage}`.trim(),
    );
  }
  if (operands.some((operand) => operand.trim() === "")) throw usageError("An argument is empty");
}

/** Splits the arguments. Options may stand anywhere, and `--` ends them. */
export function parseCommandLine(args: readonly string[]): CommandLine {
  const config = Object.entries(ROWS).map(([name, { value, short }]) => {
    return [name, { type: value ? "string" : "boolean", ...(short && { short }) }] as const;
  });
  const { tokens } = parseArgs({ args: [...args], options: Object.fromEntries(config), strict: false, tokens: true });
  const values: Record<string, string | true | (string | true)[]> = {};
  const words: string[] = [];
  for (const token of tokens) {
    if (token.kind === "positional") {
      // `--install` takes all the SPECs that follow it, once the command and its own argument are known.
      const takesRest =
        words.length >= 2 && Object.hasOwn(COMMANDS, words[0]) && COMMANDS[commandNamed(words[0])].endsInRequest;
      const list = takesRest && Array.isArray(values.install) ? values.install : words;
      list.push(token.value);
    } else if (token.kind === "option") {
      const { name, rawName } = token;
      if (!Object.hasOwn(ROWS, name)) {
        throw usageError(`Unknown option ${rawName}${suggestion(name, Object.keys(ROWS), "--")}`);
      }
      const value = checkedValue(ROWS[name], rawName, token.value, token.inlineValue);
      values[name] = ROWS[name].repeatable ? [values[name] ?? [], value].flat() : value;
    }
  }
  if (words[0] === "help") values.help = true;
  const [word, ...operands] = words[0] === "help" ? words.slice(1) : words;
  const command = word === undefined ? undefined : commandNamed(word);
  if (command && !values.help && !values.version) checkAgainstCommand(command, operands, values as Options);
  return { command, operands, options: values as Options };
}
