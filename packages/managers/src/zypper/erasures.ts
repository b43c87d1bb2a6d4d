import type { Job, Solvable } from "@solvkit/core";
import { refusal, withNotes } from "../common/outcome.js";
import { isPseudoName } from "../common/spec-syntax.js";
import type { Outcome, Request, Solve, Solved } from "../manager.js";

/** A request, with what else decides which packages go. */
export interface Erasing extends Request {
  /** Whether it is one for `zypper remove`. */
  readonly isRemoval: boolean;
  readonly removesDropped: boolean;
}

type Attempt = (jobs: readonly Job[]) => Outcome;

/** `zypper remove` does not look at the repositories, so it never saves a dependent by updating it. */
function fromInstalledAlone(solve: Attempt): Attempt {
  return (jobs) => {
    const outcome = solve(jobs);
    if (!outcome.ok || outcome.transaction.newSolvables().length === 0) return outcome;
    const { pool } = outcome.transaction;
    const locks = pool.repos.filter((repo) => repo !== pool.installed).map((repo) => pool.job("lock", { repo }));
    const names = outcome.transaction
      .newSolvables()
      .map(({ name }) => name)
      .join(", ");
    const alone = solve([...jobs, ...locks]);
    const reason = refusal(`The removal is possible only if ${names} is installed or replaced.`, [
      `Install ${names} in the same request.`,
    ]);
    return alone.ok ? alone : { ok: false, problems: [reason] };
  };
}

/** The packages that go although they are not named, replaced or cleaned up. */
function erasedUnasked({ transaction, solver }: Solved, jobs: readonly Job[]): Solvable[] {
  const erased = transaction.steps().filter((one) => one.isInstalled && !transaction.otherSolvable(one));
  if (erased.length === 0) return [];
  const named = jobs.flatMap((job) => (job.action === "erase" ? job.solvables() : []));
  const asked = new Set([...named, ...solver.cleanDeps()]);
  // A pattern and the package that it is made from go together.
  const twins = named.flatMap((one) => one.lookupDeps("solvable:provides")).map(({ relation }) => relation);
  const patternPackages = new Set(twins.map((one) => (one?.left.name === "autopattern()" ? one.right.name : "")));
  return erased.filter((one) => !asked.has(one) && !isPseudoName(one.name) && !patternPackages.has(one.name));
}

/** The jobs that also clean up after the dependents which a removal takes along. */
function dependentJobs(outcome: Solved, jobs: readonly Job[]): Job[] {
  return erasedUnasked(outcome, jobs).map((solvable) => solvable.pool.job("erase", { solvable }, { cleanDeps: true }));
}

/**
 * zypper's plan, unless it erases what nobody named: `zypper remove` takes dependents along, and `zypper dup` the
 * orphans that are in its way. solvkit wants leave for that, and does not look for a plan that zypper would not make.
 */
function withoutUnaskedErasures(outcome: Outcome, jobs: readonly Job[], solve: Solve): Outcome {
  const unasked = outcome.ok ? erasedUnasked(outcome, jobs) : [];
  if (unasked.length === 0) return outcome;
  const names = unasked.map(String).join(", ");
  const strict = solve(jobs, { allowUninstall: false, keepOrphans: true });
  if (!strict.ok) return { ...strict, notes: [`zypper would also remove ${names}; --allow-erasing does the same`] };
  const reason = refusal(`The request would also remove ${names}.`, ["Allow that with --allow-erasing."]);
  return { ok: false, problems: [reason] };
}

/** The jobs that drop the orphans which a new release package lists as `weakremover(NAME)`. */
function droppedPackageJobs({ transaction }: Solved): Job[] {
  const { pool } = transaction;
  const provides = (solvable: Solvable) => solvable.lookupDeps("solvable:provides");
  return transaction
    .newSolvables()
    .filter((solvable) => provides(solvable).some(({ name }) => name === "product()"))
    .flatMap(provides)
    .flatMap((dep) => {
      const name = /^weakremover\((.+)\)$/.exec(dep.name)?.[1];
      const known = name === undefined ? undefined : pool.findDep(name);
      if (known === undefined) return [];
      const { relation } = dep;
      return pool.job("dropOrphaned", { name: relation ? known.rel(relation.operator, relation.right) : known });
    });
}

/** Solves, and then settles what goes besides the packages that are named or replaced. */
export function planErasures(jobs: readonly Job[], solve: Solve, request: Erasing): Outcome {
  const { isRemoval, cleanDeps, autoremove } = request;
  const attempt = isRemoval ? fromInstalledAlone(solve) : solve;
  const outcome = attempt(jobs);
  if (!outcome.ok) return outcome;
  const { solver } = outcome;
  const mayErase = request.allowErasing || request.flags.allowUninstall;
  const drops = request.distUpgrade === "all" && request.removesDropped ? droppedPackageJobs(outcome) : [];
  const more = [
    ...(mayErase ? drops : []),
    ...(mayErase && isRemoval && cleanDeps ? dependentJobs(outcome, jobs) : []),
    ...(autoremove ? solver.unneeded() : []).map((solvable) => solver.pool.job("erase", { solvable }, { weak: true })),
  ];
  const orphans = new Set(mayErase || drops.length === 0 ? [] : solver.orphaned());
  const dropped = drops.flatMap((job) => job.solvables()).filter((solvable) => orphans.has(solvable));
  const notes = dropped.map((one) => `${one} is dropped from the distribution; --allow-erasing removes it`);
  const allowed = mayErase ? outcome : withoutUnaskedErasures(outcome, jobs, solve);
  return withNotes(allowed.ok && more.length > 0 ? attempt([...jobs, ...more]) : allowed, notes);
}
