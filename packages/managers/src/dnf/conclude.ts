import type { Job, Solvable } from "@solvkit/core";
import { withNotes } from "../common/outcome.js";
import { onlyRemoves } from "../common/translator.js";
import type { Outcome, Request, Solve } from "../manager.js";
import { limitJobs } from "./install-only.js";
import { protectedPackages, protectionBreach, runningKernel } from "./protection.js";
import type { Setup } from "./setup.js";

/** Solves so that nothing is installed. That takes a rule for every package, so it is asked for only if need be. */
function withoutInstalling(solve: Solve, { system: { pool } }: Setup): Solve {
  return (jobs, flags) => {
    const outcome = solve(jobs, flags);
    if (!outcome.ok || outcome.transaction.newSolvables().length === 0) return outcome;
    // What a dependent needed is cleaned up only if every job that forces it out says so.
    const options = { cleanDeps: jobs.some(({ cleanDeps }) => cleanDeps) };
    const locks = pool.repos
      .filter((repo) => repo !== pool.installed)
      .map((repo) => pool.job("lock", { repo }, options));
    const bare = solve([...jobs, ...locks], flags);
    return bare.ok ? bare : withNotes(bare, ["a removal installs nothing; name a replacement with --install"]);
  };
}

/** Finds dnf's answer: a solve, one more for each of `autoremove` and `installonly_limit`, and the check of protection. */
export function conclude(setup: Setup, request: Request, asked: readonly Job[], plain: Solve): Outcome {
  const { system, settings } = setup;
  const { pool } = system;
  if (!pool.installed?.size) return plain(asked);
  // For a removal, dnf does not even read its repositories.
  const solve = onlyRemoves(request) ? withoutInstalling(plain, setup) : plain;
  const guarded = protectedPackages(system, settings);
  const installOnly = new Set(setup.installOnly());
  const erasable = (solvable: Solvable): boolean => !guarded.has(solvable) && !solvable.disabled;
  const leave = (): Job => pool.job("allowUninstall", { oneOf: pool.installed?.solvables().filter(erasable) ?? [] });
  const jobs = [...asked, ...(request.allowErasing ? [leave()] : [])];
  let outcome = solve(jobs);
  const unneeded =
    outcome.ok && request.autoremove ? outcome.solver.unneeded().filter(({ disabled }) => !disabled) : [];
  if (unneeded.length > 0) {
    jobs.push(...unneeded.map((solvable) => pool.job("erase", { solvable }, { weak: true })));
    outcome = solve(jobs);
  }
  if (!outcome.ok) {
    // The solver's proof does not know why a package must stay.
    const freed = request.allowErasing && guarded.size > 0 ? solve(jobs, { allowUninstall: true }) : outcome;
    const cause = freed.ok && protectionBreach(freed.transaction, guarded);
    return cause ? { ok: false, problems: [cause] } : outcome;
  }
  const limits = limitJobs(outcome.transaction, installOnly, settings.installOnlyLimit, () => runningKernel(system));
  // What was built for an old kernel goes with it.
  if (limits.length > 0) outcome = solve([...jobs, ...limits, leave()]);
  const breach = outcome.ok && protectionBreach(outcome.transaction, guarded);
  return breach ? { ok: false, problems: [breach] } : outcome;
}
