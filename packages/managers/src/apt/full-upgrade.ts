import type { Job, Solvable } from "@solvkit/core";
import type { Outcome, Solve } from "../manager.js";

/** The best newer version of an installed package, unless its repository is one that apt never upgrades from. */
function upgradeOf(installed: Solvable): Solvable[] {
  const { pool, name, arch } = installed;
  const isSameKind = (other: Solvable): boolean => other.arch === arch || other.arch === "all" || arch === "all";
  const offered = pool.selection({ name: pool.dep(name) }).solvables();
  const [best] = pool.bestSolvables(offered.filter((other) => !other.isInstalled && isSameKind(other)));
  const isAutomatic = (best?.repo?.priority ?? 0) >= (installed.repo?.priority ?? 0);
  return best && isAutomatic && best.compareVersion(installed) > 0 ? [best] : [];
}

/**
 * Goes on from a successful update as `apt full-upgrade` does. An update alone never erases a package to make room, so
 * the upgrades that it held back are demanded, and those that cannot be had even by erasing are given up again.
 */
export function demandHeldBack(jobs: readonly Job[], solve: Solve): Outcome {
  const update = solve(jobs);
  if (!update.ok) return update;
  const { pool } = update.transaction;
  const inScope = new Set(jobs.filter(({ action }) => action === "update").flatMap((job) => job.solvables()));
  const kept = update.transaction.keptSolvables();
  const heldBack = kept.filter((solvable) => inScope.has(solvable)).flatMap(upgradeOf);
  let demands = heldBack.map((solvable) => pool.job("install", { solvable }, { notByUser: true }));
  if (demands.length === 0) return update;
  for (;;) {
    const outcome = solve([...jobs, ...demands]);
    if (outcome.ok || demands.length === 0) return outcome;
    const blamed = outcome.problems.map((problem) => {
      const culprits = problem.rules({ all: true }).flatMap((rule) => rule.info().job ?? []);
      return demands.findLast((demand) => culprits.some((culprit) => culprit.equals(demand))) ?? demands.at(-1);
    });
    demands = demands.filter((demand) => !blamed.includes(demand));
  }
}
