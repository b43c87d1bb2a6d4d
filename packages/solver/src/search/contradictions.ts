import { UPDATE } from "../rules/rule-kinds.js";
import { jobIndexOf } from "../rules/switchboard.js";
import type { Run } from "../run.js";
import { BATCH_AFTER, doomedRules } from "./doomed.js";
import type { Contradiction, Search } from "./search.js";

/** Whether the proof sets the installed package against a new one that the distribution lets take its place. */
function isTakenOver({ context, clauses, learner }: Run, installed: number, proof: readonly number[]): boolean {
  const takesOver = context.native?.takesOver;
  if (takesOver === undefined) return false;
  return learner.expand(proof).some((rule) => {
    const pair = clauses.isExclusion(rule) ? clauses.list(rule) : [];
    return (
      pair.includes(-installed) &&
      pair.some((other) => !context.store.isInstalled(-other) && takesOver(context, -other, installed))
    );
  });
}

/** The update rule to give up, so that its package may be erased; undefined if none may be. */
function pickUninstall(run: Run, { members, proof }: Contradiction): number | undefined {
  const { clauses, context, request, installedRules } = run;
  const packageOf = (rule: number): number => run.rules.installedOf(rule);
  const rules = members.filter((member) => {
    if (member < 0 || clauses.tags[member] !== UPDATE) return false;
    const p = packageOf(member);
    if (!request.uninstallable.has(p) && !isTakenOver(run, p, proof)) return false;
    if (context.store.isDisabled(p) || context.hasPrefix(p, "ptf-")) return false;
    return !run.rules.bestFor(p).some((best) => members.includes(best));
  });
  const hasFallback = (rule: number): boolean => installedRules.feature.has(packageOf(rule));
  const orphan = context.flags.keepOrphans
    ? rules.find((rule) => !hasFallback(rule) && clauses.size(rule) === 1)
    : undefined;
  rules.sort((a, b) => b - a);
  return orphan ?? rules.find(hasFallback) ?? rules[0];
}

function uninstall(search: Search, failure: Contradiction): boolean {
  const { run } = search;
  // A guide has said which packages may go.
  const rule = run.context.guide ? undefined : pickUninstall(run, failure);
  if (rule === undefined) return false;
  const doomed = ++search.uninstalls % BATCH_AFTER === 0 ? doomedRules(search) : [];
  const mayGo = (other: number): boolean => pickUninstall(run, { members: [other], proof: [] }) === other;
  const jobs = failure.members.filter((member) => member < 0).map((member) => run.request.jobs[jobIndexOf(member)]);
  const cleansUp = run.cleanDeps.isActive && jobs.length > 0 && jobs.every((job) => job.cleanDeps);
  const { cleanUpdates } = run.request;
  const cleaned = cleanUpdates.size;
  for (const one of new Set([rule, ...doomed.filter(mayGo)])) {
    const p = run.rules.installedOf(one);
    run.context.monitor.log("unsolvable")?.(`allowing ${run.context.spell([p])} to be erased`);
    run.switchboard.disable(one);
    if (cleansUp) cleanUpdates.add(p);
  }
  if (cleanUpdates.size > cleaned) run.switchboard.applyLifts();
  return true;
}

/** Records a problem, and sets its members aside unless this is a trial. */
export function recordFailure(search: Search, failure: Contradiction): void {
  const { run } = search;
  search.failures.push(failure);
  const log = run.context.monitor.log("unsolvable");
  if (log) for (const rule of failure.proof) log(`problem ${search.failures.length}: ${run.rules.describe(rule)}`);
  if (!search.isTrial) for (const member of failure.members) run.switchboard.disable(member);
}

/** Erases a package if that is allowed, and otherwise records a problem. */
export function reportFailure(search: Search, failure: Contradiction): void {
  if (!uninstall(search, failure)) recordFailure(search, failure);
  // After a trial the assignments stay for the caller to read; level 0 ends the phases.
  if (search.hasStopped) search.run.engine.level = 0;
  else search.restart();
}

/** The request as a whole is contradictory: drops a weak rule if the proof has one. */
export function handleContradiction(search: Search, proof: readonly number[]): void {
  const { run } = search;
  const rules = run.learner.expand(proof);
  const weakRules = rules.filter((rule) => run.clauses.isWeak(rule));
  if (weakRules.length === 0) {
    reportFailure(search, { proof, members: run.switchboard.membersOf(rules) });
    return;
  }
  run.switchboard.dropWeak(weakRules);
  search.restart();
}
