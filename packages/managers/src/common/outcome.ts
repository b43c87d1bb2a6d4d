import { printable } from "@solvkit/errors/internal";
import type { Outcome, Reason } from "../manager.js";

/** A refusal that is a tool's policy, and needs no proof. */
export function refusal(summary: string, solutions: readonly string[] = []): Reason {
  const ways = solutions.map((solution, at) => `  ${at + 1}. ${solution}`);
  return {
    explain: () =>
      [summary, ...(ways.length > 0 ? ["Ways out:", ...ways] : [])].map((line) => printable(line)).join("\n"),
    explanation: () => ({ summary, causes: [], solutions }),
  };
}

/** The outcome with further remarks. */
export function withNotes<O extends Outcome>(outcome: O, notes: readonly string[]): O {
  return { ...outcome, notes: [...(outcome.notes ?? []), ...notes] };
}
