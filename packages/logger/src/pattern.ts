import { compileDateFormat } from "./date-format.js";
import { LoggerError } from "./errors.js";
import { type LogRecord, logText } from "./record.js";

type Field = (record: LogRecord) => string;

const CONVERSION = /%(-?)(\d*)(?:\.(\d+))?(?:([cd])\{([^}]*)(\}?)|(.?))/gs;
const MAX_WIDTH = 10_000;

const FIELDS: Record<string, Field> = {
  m: ({ message }) => logText(message),
  e: ({ message }) => `<![CDATA[${logText(message).replaceAll("]]>", "]]]]><![CDATA[>")}]]>`,
  c: ({ component }) => logText(component),
  p: ({ category }) => logText(category),
  r: () => String(Math.floor(performance.now())),
  t: () => String(globalThis.process?.getBuiltinModule("node:worker_threads").threadId ?? 0),
  P: () => String(globalThis.process?.pid ?? 0),
  F: ({ position }) => logText(position?.file ?? ""),
  L: ({ position }) => logText(String(position?.line ?? "")),
  l: (record) => (record.position?.file ? `${FIELDS.F(record)}(${FIELDS.L(record)})` : ""),
  M: ({ position }) => logText(position?.function ?? ""),
  n: () => "\n",
  "%": () => "%",
};

/** A compiled pattern such as `%d %-7p %c: %m`. Only the pattern itself can put a line break into the output. */
export class LogPattern {
  /** Whether the pattern prints any part of the source position. */
  readonly usesPosition: boolean = false;
  readonly #pieces: Field[] = [];

  constructor(pattern: string) {
    let end = 0;
    for (const match of pattern.matchAll(CONVERSION)) {
      const [whole, minus, min, max, letterWithArgument, argument, closing, bareLetter] = match;
      const fail = (cause: string): never => {
        const place = `at offset ${match.index} of the log pattern ${JSON.stringify(pattern)}`;
        throw new LoggerError("LOG_BAD_PATTERN", `${JSON.stringify(whole)} ${place} ${cause}`);
      };
      if (closing === "") fail('has no closing "}"');
      if (Number(min) > MAX_WIDTH) fail(`is wider than ${MAX_WIDTH}`);
      const letter = letterWithArgument ?? bareLetter;
      const field = fieldFor(letter, argument) ?? fail("is not a known conversion");
      const literal = pattern.slice(end, match.index);
      this.#pieces.push(() => literal, fitted(field, minus === "-", Number(min), Number(max ?? Infinity)));
      this.usesPosition ||= "FLlM".includes(letter);
      end = match.index + whole.length;
    }
    this.#pieces.push(() => pattern.slice(end));
  }

  /** The record as text, with no final newline. */
  format(record: LogRecord): string {
    return this.#pieces.reduce((text, piece) => text + piece(record), "");
  }
}

function fieldFor(letter: string, argument: string | undefined): Field | undefined {
  if (letter === "d") {
    const format = compileDateFormat(argument || "ISO8601");
    return ({ time }) => format(time);
  }
  if (argument === undefined) return FIELDS[letter];
  if (!/^[1-9]\d*$/.test(argument)) return undefined;
  return (record) => FIELDS.c(record).split(".").slice(-Number(argument)).join(".");
}

function fitted(field: Field, alignLeft: boolean, min: number, max: number): Field {
  if (min === 0 && max === Infinity) return field;
  return (record) => {
    const all = [...field(record)];
    const kept = alignLeft ? all.slice(0, max) : all.slice(Math.max(0, all.length - max));
    const padding = " ".repeat(Math.max(0, min - kept.length));
    return alignLeft ? kept.join("") + padding : padding + kept.join("");
  };
}
