import type { Dep, Solvable } from "@solvkit/core";

/**
 * What a line of an explanation says.
 * - `request`, `installed`: one of the packages beneath is asked for, or has to stay.
 * - `requires`: the packages need one of those beneath.
 * - `allOf`: each of the lines beneath holds for the packages.
 * - `candidate`: the packages would do, but clash with something that another line names.
 * - `missing`, `conflict`, `policy`: a dependency has no provider, two packages exclude each other, or a rule forbids.
 * - `reference`: the packages are explained elsewhere in the tree.
 */
export type CauseKind =
  "request" | "installed" | "requires" | "allOf" | "candidate" | "missing" | "conflict" | "policy" | "reference";

/** One line of an explanation, with the lines beneath it. */
export interface Cause {
  readonly kind: CauseKind;
  /** For people; the wording may change. */
  readonly text: string;
  /** The packages that the line is about: several if they fail alike. */
  readonly packages: readonly Solvable[];
  /** The dependency behind it; for several packages, that of the first. */
  readonly dep?: Dep;
  readonly causes: readonly Cause[];
}

/** Why a request fails, and what to do. */
export interface Explanation {
  /** What cannot be done, in one sentence. */
  readonly summary: string;
  readonly causes: readonly Cause[];
  /** The ways out, one sentence each. `problem.solutions()` has them as data. */
  readonly solutions: readonly string[];
}

/** For lines about packages: the text without its subject, so that a chain can be told in one line. */
export const PREDICATES = new WeakMap<Cause, string>();
