/** Operators of relations. The first three combine, and the numbers are those of the `.solv` format. */
export const REL_GT = 1;
export const REL_EQ = 2;
export const REL_LT = 4;
export const REL_AND = 16;
export const REL_OR = 17;
export const REL_WITH = 18;
export const REL_NAMESPACE = 19;
export const REL_ARCH = 20;
export const REL_FILECONFLICT = 21;
export const REL_IF = 22;
export const REL_COMPAT = 23;
export const REL_KIND = 24;
export const REL_MULTIARCH = 25;
export const REL_ELSE = 26;
export const REL_ERROR = 27;
export const REL_WITHOUT = 28;
export const REL_UNLESS = 29;
export const REL_CONDA = 30;

/** How a version is compared; `<=>` is met by every version. */
export type Comparison = ">" | "=" | ">=" | "<" | "<>" | "<=" | "<=>";

/** The operators of rpm's rich dependencies. */
export type BooleanOperator = "and" | "or" | "with" | "without" | "if" | "unless" | "else";

/** What joins the two sides of a relation. */
export type Operator =
  | Comparison
  | BooleanOperator
  | "namespace"
  | "arch"
  | "multiarch"
  | "fileconflict"
  | "compat"
  | "kind"
  | "conda"
  | "error";

export const OPERATOR_CODES: Readonly<Record<Operator, number>> = {
  ">": 1,
  "=": 2,
  ">=": 3,
  "<": 4,
  "<>": 5,
  "<=": 6,
  "<=>": 7,
  and: REL_AND,
  or: REL_OR,
  with: REL_WITH,
  without: REL_WITHOUT,
  if: REL_IF,
  unless: REL_UNLESS,
  else: REL_ELSE,
  namespace: REL_NAMESPACE,
  arch: REL_ARCH,
  multiarch: REL_MULTIARCH,
  fileconflict: REL_FILECONFLICT,
  compat: REL_COMPAT,
  kind: REL_KIND,
  conda: REL_CONDA,
  error: REL_ERROR,
};

const OPERATORS = new Map(Object.entries(OPERATOR_CODES).map(([name, code]) => [code, name as Operator]));

export function operatorOf(code: number): Operator {
  return OPERATORS.get(code) ?? "error";
}

export function isComparison(op: number): boolean {
  return op < 8;
}

export function isBooleanOperator(op: number): boolean {
  return (
    (op >= REL_AND && op <= REL_WITH) || op === REL_IF || op === REL_ELSE || op === REL_WITHOUT || op === REL_UNLESS
  );
}

/** The comparison that a run of `<`, `=` and `>`, or `!=`, spells. */
export function comparisonCode(symbols: string): number {
  if (symbols === "!=") return REL_LT | REL_GT;
  return (
    (symbols.includes("<") ? REL_LT : 0) | (symbols.includes("=") ? REL_EQ : 0) | (symbols.includes(">") ? REL_GT : 0)
  );
}
