import type { Solvable } from "@solvkit/core";
import { storeOf } from "@solvkit/core/internal";
import { checkInstallability } from "@solvkit/solver";
import { type Session, withFileLists } from "../catalog/session.js";
import { sortByPackage } from "../order.js";
import type { ResolveProblem } from "../plan/resolution.js";
import { selectAll } from "../queries/find.js";

/** What to check. */
export interface CheckOptions {
  /** Default: every package of an accepted architecture that is not installed. */
  readonly specs?: readonly string[] | undefined;
  readonly signal?: AbortSignal | undefined;
  /** Throw `SOLVE_TIMED_OUT` if the whole check takes longer. */
  readonly timeLimitMs?: number | undefined;
  readonly onProgress?: ((done: number, total: number) => void) | undefined;
}

/** A package that cannot be installed. */
export interface BrokenPackage extends ResolveProblem {
  readonly package: Solvable;
  /** The reason, in one line. */
  readonly summary: string;
  /** The fault at the bottom. Packages that are broken for one reason have the same text. */
  readonly rootCause: string;
}

/** What a check found. `JSON.stringify` gives the command line's document. */
export interface CheckResult {
  /** Whether every package can be installed. */
  readonly ok: boolean;
  readonly checked: number;
  /** By name and version. */
  readonly broken: readonly BrokenPackage[];
}

/** Groups and patches name packages that a repository need not have, so they are checked only when asked for. */
function defaultSubjects({ pool }: Session): Solvable[] | undefined {
  if (storeOf(pool).dialect.groups !== "packages") return undefined;
  const isSubject = (solvable: Solvable): boolean =>
    solvable.isInstallable && !solvable.isInstalled && !/^(group|environment|category|patch):/.test(solvable.name);
  return pool.solvables().filter(isSubject);
}

/** Tries to install each package into an empty system. */
export async function check(session: Session, options: CheckOptions): Promise<CheckResult> {
  const { specs = [], signal, timeLimitMs, onProgress } = options;
  const named = specs.length > 0 ? await selectAll(session, specs) : undefined;
  const solvables = named?.filter(({ isInstalled }) => !isInstalled) ?? defaultSubjects(session);
  const { checked, broken } = await withFileLists(session, () =>
    checkInstallability(session.pool, {
      solvables,
      multiversion: session.planner.multiversion?.(),
      signal,
      timeLimitMs,
      onProgress,
    }),
  );
  const sorted = sortByPackage(broken, ({ solvable }) => solvable);
  return {
    ok: broken.length === 0,
    checked,
    broken: sorted.map((entry) => ({
      package: entry.solvable,
      summary: entry.summary,
      rootCause: entry.rootCause,
      explain: () => entry.explain(),
      explanation: () => entry.explanation(),
    })),
  };
}
