import type { Job } from "@solvkit/core";
import { nativeOrder } from "../policy/native/preference.js";
import type { Run } from "../run.js";
import type { Steering } from "./steering.js";

type Uses = Pick<Run, "context" | "request" | "engine" | "clauses" | "rules">;

/** An installed candidate meets the job as it is, unless an update is wanted. */
function preferInstalled({ context, request }: Uses, job: Job, candidates: number[]): number[] {
  if (request.marked.everything || context.flags.installAlsoUpdates || job.orUpdate) return candidates;
  const installed = candidates.filter((p) => context.store.isInstalled(p));
  return installed.length === 0 || installed.some((p) => request.marked.has(p)) ? candidates : installed;
}

/** Among the providers of a name, the distribution's own order picks the package. */
function preferNative(run: Uses, { target }: Job, candidates: number[]): number[] {
  const { native } = run.context;
  const [best] = native && "dep" in target ? nativeOrder(run, native, target.dep.id, candidates) : [];
  return best === undefined ? candidates : [best];
}

/** Each job rule that does not hold yet takes its best open candidate. */
export function resolveJobs(run: Uses, search: Steering): boolean {
  const { engine, clauses } = run;
  for (const [index, job] of run.request.jobs.entries()) {
    for (const rule of run.rules.ofJob(index)) {
      if (!clauses.isEnabled(rule)) continue;
      for (let candidates = engine.openChoices(rule); candidates; candidates = engine.openChoices(rule)) {
        const level = engine.level;
        search.choose(preferNative(run, job, preferInstalled(run, job, candidates)), rule, "resolveJob");
        if (engine.level < level) return false;
      }
    }
  }
  return true;
}
