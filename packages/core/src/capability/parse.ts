import { invalidArgument } from "../errors.js";

/** What a capability names. A kind other than `package` is a prefix of the name. */
export type CapabilityKind = "package" | "patch" | "pattern" | "product" | "application" | "srcpackage";

/** How an edition is compared. `any` is met by every edition and `none` by no edition. */
export type CapabilityOperator = "=" | "!=" | "<" | "<=" | ">" | ">=" | "any" | "none";

const SYMBOLS: Readonly<Record<string, CapabilityOperator>> = {
  "=": "=",
  "==": "=",
  "!=": "!=",
  "<": "<",
  "<=": "<=",
  "=<": "<=",
  ">": ">",
  ">=": ">=",
  "=>": ">=",
  lte: "<=",
  gte: ">=",
};
const WORDS: Readonly<Record<string, CapabilityOperator>> = {
  eq: "=",
  ne: "!=",
  lt: "<",
  le: "<=",
  gt: ">",
  ge: ">=",
  any: "any",
  none: "none",
};
const OPERATORS = new Map([
  ...Object.entries(SYMBOLS),
  ...Object.entries(WORDS).flatMap(([word, op]) => [[word, op] as const, [word.toUpperCase(), op] as const]),
]);

const KIND_PREFIX = /^(package|patch|pattern|product|application|srcpackage):/;
const ARCHITECTURE = new RegExp(
  `^(${[
    "noarch|src|nosrc|i[3-6]86|athlon|pentium[34]|x86_64(_v[234])?|ia64|aarch64|armv[3-8][a-z]*l|riscv64|loong64|m68k",
    "ppc(64(p7|le)?)?|s390x?|alpha(ev(5|56|6|67)|pca56)?|sparc(v8|v9v?|64v?)?|mips(64)?(el)?|sh(3|4a?)",
  ].join("|")})$`,
);

export function parseOperator(text: string): CapabilityOperator {
  const op = text === "" ? "any" : OPERATORS.get(text);
  if (op === undefined) throw invalidArgument(`Unknown operator ${JSON.stringify(text)}; use one of = != < <= > >=`);
  return op;
}

/** Splits `name op edition`, with or without blanks. What is not understood stays in the name. */
export function splitEdition(text: string): { name: string; op?: CapabilityOperator; edition?: string } {
  const words = [...text.matchAll(/\S+/g)];
  const spaced = words.length > 2 ? OPERATORS.get(words[words.length - 2][0]) : undefined;
  if (spaced)
    return {
      name: text.slice(0, words[words.length - 2].index).trimEnd(),
      op: spaced,
      edition: words[words.length - 1][0],
    };
  const last = Math.max(text.lastIndexOf("<"), text.lastIndexOf(">"), text.lastIndexOf("="));
  if (last < 1 || text.includes(")", last)) return { name: text };
  const start = OPERATORS.has(text.slice(last - 1, last + 1)) ? last - 1 : last;
  const name = text.slice(0, start).trimEnd();
  return name === ""
    ? { name: text }
    : { name, op: OPERATORS.get(text.slice(start, last + 1)), edition: text.slice(last + 1).trim() };
}

/** Takes a known architecture off the name unless one is given, and puts the kind in front. */
export function splitName(
  text: string,
  kind: CapabilityKind,
  givenArch: string | undefined,
): { name: string; arch: string | undefined } {
  const dot = text.lastIndexOf(".");
  const hasSuffix = !givenArch && dot > 0 && ARCHITECTURE.test(text.slice(dot + 1));
  const arch = hasSuffix ? text.slice(dot + 1) : givenArch || undefined;
  const written = hasSuffix ? text.slice(0, dot) : text;
  const isSource = arch === "src" || arch === "nosrc";
  const prefix = KIND_PREFIX.exec(written);
  const actual = isSource ? "srcpackage" : (prefix?.[1] ?? kind);
  const bare = written.slice(prefix?.[0].length ?? 0);
  return { name: actual === "package" || bare === "" ? bare : `${actual}:${bare}`, arch: isSource ? undefined : arch };
}
