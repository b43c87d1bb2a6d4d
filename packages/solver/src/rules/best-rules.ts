import type { RuleMaking } from "./rule-making.js";

/** Locks keep the last word: what they keep is accepted, and so is the best of what they do not rule out. */
function bestDespiteLocks(making: RuleMaking, candidates: number[], locked: ReadonlySet<number>): number[] {
  const { store } = making.context;
  const best = making.ranking.best(candidates);
  if (!candidates.some((p) => locked.has(p))) return best;
  const kept = candidates.filter((p) => locked.has(p) && store.isInstalled(p));
  const free = making.ranking.best(candidates.filter((p) => !locked.has(p) || store.isInstalled(p)));
  return [...new Set([...best, ...kept, ...free])];
}

function addBestUpdateRules(making: RuleMaking, p: number, locked: ReadonlySet<number>): void {
  const { clauses, rules, request, installedRules, context } = making;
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
    return bestDespiteLocks(making, members, locked);
  };
  const { bestObeyPolicy } = context.flags;
  let best = bestOf(bestObeyPolicy ? update : (feature ?? update));
  if (best.length === 0) return;
  if (bestObeyPolicy && feature) best = [...new Set([...best, ...bestOf(feature)])];
  if (!request.uninstallable.has(p)) rules.addBestUpdate(p, best);
  else for (const q of membersOf(feature ?? update)) if (!best.includes(q)) rules.addBestUpdate(p, [-q, ...best]);
}

/** For `forceBest`: one of the best candidates of the job, or of the installed package's replacements. */
export function addBestRules(making: RuleMaking): void {
  const { clauses, request, context } = making;
  if (!request.jobs.some((job) => job.forceBest)) return;
  const locked = new Set(request.jobs.flatMap((job) => (job.action === "lock" ? request.selected(job) : [])));
  for (const [index, job] of request.jobs.entries()) {
    if (job.action !== "install" || !job.forceBest) continue;
    for (const jobRule of making.rules.ofJob(index)) {
      const literals = clauses.list(jobRule);
      const candidates = literals.filter((literal) => literal > 0);
      const best = bestDespiteLocks(making, candidates, locked);
      if (best.length === candidates.length) continue;
      const rule = making.rules.addBestOfJob(jobRule, [...literals.filter((literal) => literal < 0), ...best]);
      if (job.weak) clauses.makeWeak(rule);
    }
  }
  for (const p of context.installed) if (request.best.has(p)) addBestUpdateRules(making, p, locked);
}
