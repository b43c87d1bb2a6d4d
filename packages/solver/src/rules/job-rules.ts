import type { Job } from "@solvkit/core";
import { REL_NAMESPACE, SYSTEM_SOLVABLE, sameNameReaches } from "@solvkit/core/internal";
import type { Run } from "../run.js";
import { isRich, toCnf } from "./rich.js";
import { JOB } from "./rule-kinds.js";

const IMPOSSIBLE = [-SYSTEM_SOLVABLE];

/** The clauses of an install job: one of the selected packages, or the normal form of a rich dependency. */
export function installClauses(run: Run, job: Job): (readonly number[])[] {
  const { store } = run.context;
  const { target } = job;
  if ("dep" in target && isRich(store, target.dep.id)) {
    const clauses = toCnf(store, target.dep.id, false, target.kind === "name");
    return clauses.length === 0
      ? [[SYSTEM_SOLVABLE]]
      : clauses.map((clause) => (clause.length === 0 ? IMPOSSIBLE : clause));
  }
  const candidates = run.request.listed(job);
  if (candidates.length > 0) return [[...new Set(candidates)]];
  if (target.kind === "oneOf") return [];
  const isNamespace = target.kind === "provides" && store.rels.is(target.dep.id, REL_NAMESPACE);
  return [isNamespace ? [SYSTEM_SOLVABLE] : IMPOSSIBLE];
}

function eraseLiterals(run: Run, job: Job, installCandidates: ReadonlySet<number>): number[] {
  const { context, request } = run;
  const { store } = context;
  const { target } = job;
  if ("dep" in target && target.kind === "provides" && job.cleanDeps && store.rels.is(target.dep.id, REL_NAMESPACE)) {
    if (request.selected(job).length === 0 || store.rels.right(target.dep.id) === 0) return [SYSTEM_SOLVABLE];
  }
  const erased = withBuddies(run, request.selected(job));
  const named = new Set(erased);
  const installed = request.selected(job).filter((p) => store.isInstalled(p));
  // Erasing one exact package must not bring in another version in its place.
  if (installed.length === 1 && (target.kind === "solvable" || (target.kind === "name" && target.dep.id < 0))) {
    for (const p of context.namesakes(installed[0])) {
      if (!sameNameReaches(store, p, installed[0])) continue;
      if (!store.isInstalled(p) && !installCandidates.has(p) && !named.has(p)) erased.push(p);
    }
  }
  return erased.map((p) => -p);
}

export function withBuddies({ request }: Run, packages: readonly number[]): number[] {
  return packages.flatMap((p) => {
    const buddy = request.buddies.get(p);
    return buddy === undefined || packages.includes(buddy) ? [p] : [p, buddy];
  });
}

function clausesOf(run: Run, job: Job, installCandidates: ReadonlySet<number>): (readonly number[])[] {
  const { store } = run.context;
  const { target } = job;
  if (job.action === "install") return installClauses(run, job);
  if (job.action === "lock")
    return withBuddies(run, run.request.selected(job)).map((p) => [store.isInstalled(p) ? p : -p]);
  if (job.action !== "erase") return [];
  if ("dep" in target && isRich(store, target.dep.id)) {
    return toCnf(store, target.dep.id, true, target.kind === "name").map((clause) =>
      clause.length === 0 ? IMPOSSIBLE : clause,
    );
  }
  return eraseLiterals(run, job, installCandidates).map((literal) => [literal]);
}

/** Adds the rules of install, erase and lock jobs, and returns each job's rules. */
export function addJobRules(run: Run): number[][] {
  const { clauses, request } = run;
  const installCandidates = new Set(
    request.jobs.flatMap((job) => (job.action === "install" ? request.listed(job) : [])),
  );
  return request.jobs.map((job, index) =>
    clausesOf(run, job, installCandidates).map((literals) => {
      const rule = clauses.add(literals, JOB, index);
      if (job.weak) clauses.makeWeak(rule);
      return rule;
    }),
  );
}
