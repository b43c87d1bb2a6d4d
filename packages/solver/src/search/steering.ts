import type { Branches } from "./branches.js";

/** Why a package was chosen or excluded. */
export type DecisionReason =
  | "unitRule"
  | "keepInstalled"
  | "resolveJob"
  | "updateInstalled"
  | "cleanDepsErase"
  | "resolve"
  | "weakDep"
  | "resolveOrphan";

/** What a phase may do to the search. */
export interface Steering {
  /** A trial stops at its first contradiction and ignores weak dependencies. */
  readonly isTrial: boolean;
  readonly branches: Branches;
  /** Makes a free decision and draws its consequences. The level ends up one higher only if there was no conflict. */
  decide(literal: number, rule: number, reason: DecisionReason): void;
  /** Decides for the best of the candidates, and records the others as an alternative. */
  choose(candidates: number[], rule: number, reason: DecisionReason): void;
  /** Undoes everything, after rules were switched on or off. */
  restart(): void;
}
