/** The kinds of result line, in the order that a `result` line lists them. */
export const RESULT_KINDS = [
  "transaction",
  "problems",
  "orphaned",
  "recommended",
  "unneeded",
  "alternatives",
  "rules",
  "genid",
  "reason",
  "cleandeps",
  "jobs",
  "userinstalled",
  "order",
  "orderedges",
  "proof",
] as const;

/** What a `result` line can ask for. */
export type ResultKind = (typeof RESULT_KINDS)[number];

/** What is shown if nothing else is asked for. */
export const DEFAULT_KINDS: readonly ResultKind[] = ["transaction", "problems"];
