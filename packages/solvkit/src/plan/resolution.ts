import type { Explanation } from "@solvkit/solver";
import type { Session } from "../catalog/session.js";
import type { Plan } from "./plan.js";
import type { UnknownPackageError } from "./unknown.js";

/** One reason why a request cannot be met. */
export interface ResolveProblem {
  /** The tree from the request down to the cause, and the ways out, as text. */
  explain(): string;
  /** The same as data. */
  explanation(): Explanation;
}

/** A {@link Failure} as JSON. */
export interface FailureJson {
  readonly ok: false;
  readonly problems: readonly Explanation[];
  /** Only if SPECs match nothing. */
  readonly error?: { readonly code: string; readonly message: string };
}

/** The answer to a request that cannot be met. */
export class Failure {
  readonly ok = false;
  readonly problems: readonly ResolveProblem[];
  /** Remarks on the request, one line each. */
  readonly notes: readonly string[];
  /** The SPECs that match nothing. If there are any, they are the only problems. */
  readonly unknown: readonly UnknownPackageError[];

  /** @internal */
  constructor(problems: readonly ResolveProblem[], notes: readonly string[], unknown: UnknownPackageError[] = []) {
    this.problems = problems;
    this.notes = notes;
    this.unknown = unknown;
  }

  toJSON(): FailureJson {
    const problems = this.problems.map((problem) => problem.explanation());
    if (this.unknown.length === 0) return { ok: false, problems };
    const message = this.unknown.map((error) => error.message).join(" ");
    return { ok: false, problems, error: { code: this.unknown[0].code, message } };
  }
}

/** A plan or a failure; `ok` tells which. `JSON.stringify` gives the command line's document for it. */
export type Resolution = Plan | Failure;

/** The failure for SPECs that match nothing. */
export async function unknownFailure(session: Session, specs: readonly string[]): Promise<Failure> {
  const { UnknownPackageError } = await import("./unknown.js");
  const errors = [...new Set(specs)].map((spec) => new UnknownPackageError(session, spec));
  const problems = errors.map(({ message, spec, near }) => ({
    explain: () => message,
    explanation: () => ({
      summary: message,
      causes: [],
      solutions: [...near.map((name) => `Ask for ${name} instead.`), `Do not ask for ${spec}.`],
    }),
  }));
  return new Failure(problems, [], errors);
}
