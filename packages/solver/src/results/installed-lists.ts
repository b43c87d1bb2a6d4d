import { findLink, SYSTEM_SOLVABLE } from "@solvkit/core/internal";
import { Needed } from "../policy/needed.js";
import { PullGraph } from "../policy/pull-graph.js";
import type { Run } from "../run.js";

/** The installed packages that nothing wanted leads to. */
export function unneededList(run: Run, onlyTopmost: boolean): number[] {
  const { context } = run;
  const needed = new Needed(run);
  const wanted = needed.protectedPackages();
  const kept = new Set([SYSTEM_SOLVABLE, ...context.installed.filter((p) => wanted.has(p))]);
  // A package that is not installed counts only if a job names it alone.
  for (const { action, target } of run.request.jobs)
    if (action === "userInstalled" && target.kind === "solvable") kept.add(target.solvable.id);
  const erased = needed.erased();
  for (const p of erased) kept.delete(p);
  needed.restore(kept, erased);
  const unneeded = context.installed.filter(
    (p) => !kept.has(p) && !run.cleanDeps.mistakes.has(p) && !context.store.isDisabled(p),
  );
  if (!onlyTopmost) return unneeded;
  const graph = new PullGraph(run, unneeded, "any");
  const topmost = graph.topmost();
  return unneeded.filter((p) => topmost.has(p) && !graph.isPulledOneWay(p));
}

/** The packages that were cleaned up: removed with nothing in their place. */
export function cleanDepsList({ cleanDeps, engine, installedRules }: Run): number[] {
  return [...cleanDeps.members].filter((p) => engine.values[p] < 0 && !engine.isSatisfied(installedRules.widest(p)));
}

/** The packages of the answer that the user asked for, now or before. */
export function userInstalledList(run: Run): number[] {
  const { request, engine, context, clauses, installedRules } = run;
  const isChosen = (p: number): boolean => p > SYSTEM_SOLVABLE && engine.values[p] > 0;
  const own = request.jobs.flatMap((job, index) => {
    if (job.action === "install" && !job.notByUser) {
      const chosen = run.rules
        .ofJob(index)
        .flatMap((rule) => clauses.list(rule))
        .filter(isChosen);
      return chosen.flatMap((p) => [p, ...(findLink(context.store, p)?.real ?? [])]);
    }
    const before =
      job.action === "userInstalled" ? request.selected(job).filter((p) => context.store.isInstalled(p)) : [];
    return before.flatMap((p) =>
      isChosen(p) ? [p] : clauses.list(installedRules.widest(p)).filter((q) => !context.store.isInstalled(q)),
    );
  });
  return [...new Set(own.filter(isChosen))].sort((a, b) => a - b);
}
