import type { Job } from "@solvkit/core";
import { REL_NAMESPACE, SYSTEM_SOLVABLE, sameNameReaches } from "@solvkit/core/internal";
import type { SolveContext } from "../context.js";
import { isRich, toCnf } from "../deps/rich.js";
import type { JobDigest } from "../request/request.js";
import type { RuleMaking } from "./rule-making.js";

const IMPOSSIBLE = [-SYSTEM_SOLVABLE];

/** The clauses of an install job: one of the selected packages, or the normal form of a rich dependency. */
function installClauses({ store }: SolveContext, request: JobDigest, job: Job): (readonly number[])[] {
  const { target } = job;
  if ("dep" in target && isRich(store, target.dep.id)) {
    const clauses = toCnf(store, target.dep.id, false, target.kind === "name");
    return clauses.length === 0
      ? [[SYSTEM_SOLVABLE]]
      : clauses.map((clause) => (clause.length === 0 ? IMPOSSIBLE : clause));
  }
  const candidates = request.listed(job);
  if (candidates.length > 0) return [[...new Set(candidates)]];
  if (target.kind === "oneOf") return [];
  const isNamespace = target.kind === "provides" && store.rels.is(target.dep.id, REL_NAMESPACE);
  return [isNamespace ? [SYSTEM_SOLVABLE] : IMPOSSIBLE];
}

/** The packages that install jobs could choose. */
export function requestedPackages(context: SolveContext, request: JobDigest): number[] {
  const clauses = request.jobs.flatMap((job) =>
    job.action === "install" ? installClauses(context, request, job) : [],
  );
  return clauses.flat().filter((literal) => literal > 0);
}

function eraseLiterals(making: RuleMaking, job: Job, installCandidates: ReadonlySet<number>): number[] {
  const { context, request } = making;
  const { store } = context;
  const { target } = job;
  if ("dep" in target && target.kind === "provides" && job.cleanDeps && store.rels.is(target.dep.id, REL_NAMESPACE)) {
    if (request.selected(job).length === 0 || store.rels.right(target.dep.id) === 0) return [SYSTEM_SOLVABLE];
  }
  const erased = withBuddies(making, request.selected(job));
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

export function withBuddies({ request }: RuleMaking, packages: readonly number[]): number[] {
  return packages.flatMap((p) => {
    const buddy = request.buddies.get(p);
    return buddy === undefined || packages.includes(buddy) ? [p] : [p, buddy];
  });
}

function clausesOf(making: RuleMaking, job: Job, installCandidates: ReadonlySet<number>): (readonly number[])[] {
  const { store } = making.context;
  const { target } = job;
  if (job.action === "install") return installClauses(making.context, making.request, job);
  if (job.action === "lock")
    return withBuddies(making, making.request.selected(job)).map((p) => [store.isInstalled(p) ? p : -p]);
  if (job.action !== "erase") return [];
  if ("dep" in target && isRich(store, target.dep.id)) {
    return toCnf(store, target.dep.id, true, target.kind === "name").map((clause) =>
      clause.length === 0 ? IMPOSSIBLE : clause,
    );
  }
  return eraseLiterals(making, job, installCandidates).map((literal) => [literal]);
}

/** Adds the rules of install, erase and lock jobs. */
export function addJobRules(making: RuleMaking): void {
  const { clauses, rules, request } = making;
  const installCandidates = new Set(
    request.jobs.flatMap((job) => (job.action === "install" ? request.listed(job) : [])),
  );
  for (const [index, job] of request.jobs.entries()) {
    for (const literals of clausesOf(making, job, installCandidates)) {
      const rule = rules.addJob(index, literals);
      if (job.weak) clauses.makeWeak(rule);
    }
  }
}
