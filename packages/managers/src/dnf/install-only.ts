import type { Job, Solvable } from "@solvkit/core";
import { groupBy } from "@solvkit/core/internal";
import type { Transaction } from "@solvkit/transaction";

/**
 * The jobs that hold a plan to `installonly_limit`. Once it adds a package that installs beside its other versions, only
 * so many of each such name stay: the running kernel, what comes, and then the newest.
 */
export function limitJobs(
  transaction: Transaction,
  installOnly: ReadonlySet<Solvable>,
  limit: number,
  kernel: () => Solvable | undefined,
): Job[] {
  const { pool } = transaction;
  if (limit === 0 || !transaction.newSolvables().some((solvable) => installOnly.has(solvable))) return [];
  const present = transaction.installedResult().filter((solvable) => installOnly.has(solvable));
  const crowded = [...groupBy(present, ({ name }) => name).values()].filter((versions) => versions.length > limit);
  const running = crowded.length > 0 ? kernel() : undefined;
  const isRunning = ({ evr }: Solvable): number => Number(evr === running?.evr);
  return crowded.flatMap((versions) =>
    versions
      .sort(
        (a, b) => isRunning(b) - isRunning(a) || Number(a.isInstalled) - Number(b.isInstalled) || b.compareVersion(a),
      )
      .map((solvable, at) => pool.job(at < limit ? "install" : "erase", { solvable }, { notByUser: true })),
  );
}
