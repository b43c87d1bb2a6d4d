/** What a run tells each check. */
export interface Context {
  /** Use samples small enough for CI. */
  readonly quick: boolean;
  /** Where all randomness starts, so that a failure can be repeated. */
  readonly seed: number;
  /** A new empty folder, which is removed when the check ends. */
  scratch(): string;
}

/** One claim about solvkit. A suite is a file in `suites/` that exports a list of them as `checks`. */
export interface Check {
  readonly name: string;
  /** Set for a check that is too long for a quick run. */
  readonly long?: boolean;
  /** Returns the measured figure, such as `91 of 91 pairs agree`. Throws if the claim does not hold. */
  run(context: Context): string | Promise<string>;
}

/** A claim that does not hold, or something missing that a check needs. It is shown without a stack trace. */
export class CheckFailure extends Error {
  override readonly name = "CheckFailure";
  readonly code = "CHECK_FAILED";
}

/** Fails the check unless the condition holds. */
export function ensure(condition: unknown, message: string): asserts condition {
  if (!condition) throw new CheckFailure(message);
}

const SHOWN_DIFFERENCES = 10;

/** The figure `N of N <what>`. Fails, showing the first differences, if there are any or nothing was compared. */
export function agreement(total: number, differences: readonly string[], what: string): string {
  const figure = `${total - differences.length} of ${total} ${what}`;
  ensure(total > 0, `${figure}: nothing was compared`);
  ensure(differences.length === 0, [figure, ...differences.slice(0, SHOWN_DIFFERENCES)].join("\n"));
  return figure;
}

/** The end of a figure: how many cases were not compared, and why. */
export function skips(count: number, reason: string): string {
  return count > 0 ? `; ${count} skipped: ${reason}` : "";
}
