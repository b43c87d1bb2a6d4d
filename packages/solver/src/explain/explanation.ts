import type { Dep, Solvable } from "@solvkit/core";
import { findMainRule } from "../problems/main-rule.js";
import { ruleOf } from "../problems/rule.js";
import type { Solution } from "../problems/solution.js";
import type { Run } from "../run.js";

/** What a line of an explanation says. */
export type CauseKind = string;

/** One line of an explanation, with the lines beneath it. */
export interface Cause {
  readonly kind: CauseKind;
  readonly text: string;
  readonly packages: readonly Solvable[];
  readonly dep?: Dep;
  readonly causes: readonly Cause[];
}

/** Why a request fails, and what to do. */
export interface Explanation {
  readonly summary: string;
  readonly causes: readonly Cause[];
  readonly solutions: readonly string[];
}

export function explainFailure(run: Run, proof: readonly number[], solutions: readonly Solution[]): Explanation {
  return {
    summary: String(ruleOf(run, findMainRule(run, proof)).info()),
    causes: [],
    solutions: solutions.map(String),
  };
}
