import type { Run } from "../run.js";
import { BEST } from "./rule-kinds.js";

/** Locks keep the last word: what they keep is accepted, and so is the best of what they do not rule out. */
function bestDespiteLocks(run: Run, candidates: number[], locked: ReadonlySet<number>): number[] {
  const { store } = run.context;
  const best = run.ranking.best(candidates);
  if (!candidates.some((p) => locked.has(p))) return best;
  const kept = candidates.filter((p) => locked.has(p) && store.isInstalled(p));
  const free = run.ranking.best(candidates.filter((p) => !locked.has(p) || store.isInstalled(p)));
  return [...new Set([...best, ...kept, ...free])];
}

function addBestUpdateRules(run: Run, p: number, locked: ReadonlySet<number>): void {
  const { clauses, request, installedRules, context } = run;
  const { distUpgrade } = request;
  const update = installedRules.update.get(p);
  if (update === undefined) return;
  const feature = installedRules.feature.get(p);
  const beside = installedRules.sideBySide.get(p);
  const membersOf = (rule: number): number[] => (beside && rule === update ? [p, ...beside] : clauses.list(rule));
  const bestOf = (rule: number): number[] => {
    let members = membersOf(rule).filter((q) => (q === p && locked.has(p)) || (request.targets.get(p)?.has(q) ?? true));
    if (distUpgrade.involved.has(p) && !distUpgrade.involved.everything) {
      members = members.filter((q) =>
        context.store.isInstalled(q) ? locked.has(q) || distUpgrade.mayKeep(q) : distUpgrade.isAllowed(q),
      );
    }
    return bestDespiteLocks(run, members, locked);
  };
  const { bestObeyPolicy } = context.flags;
  let best = bestOf(bestObeyPolicy ? update : (feature ?? update));
  if (best.length === 0) return;
  if (bestObeyPolicy && feature) best = [...new Set([...best, ...bestOf(feature)])];
  if (!request.uninstallable.has(p)) clauses.add(best, BEST, p);
  else for (const q of membersOf(feature ?? update)) if (!best.includes(q)) clauses.add([-q, ...best], BEST, p);
}

/** For `forceBest`: one of the best candidates of the job, or of the installed package's replacements. */
export function addBestRules(run: Run): void {
  const { clauses, request, context } = run;
  if (!request.jobs.some((job) => job.forceBest)) return;
  const locked = new Set(request.jobs.flatMap((job) => (job.action === "lock" ? request.selected(job) : [])));
  for (const [index, job] of request.jobs.entries()) {
    if (job.action !== "install" || !job.forceBest) continue;
    for (const jobRule of run.jobRules[index]) {
      const literals = clauses.list(jobRule);
      const candidates = literals.filter((literal) => literal > 0);
      const best = bestDespiteLocks(run, candidates, locked);
      if (best.length === candidates.length) continue;
      const rule = clauses.add([...literals.filter((literal) => literal < 0), ...best], BEST, -jobRule);
      if (job.weak) clauses.makeWeak(rule);
    }
  }
  for (const p of context.installed) if (request.best.has(p)) addBestUpdateRules(run, p, locked);
}
