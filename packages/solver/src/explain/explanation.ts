import type { Solution } from "../problems/solution.js";
import { BEST, DIST_UPGRADE, JOB, UPDATE } from "../rules/rule-kinds.js";
import type { Run } from "../run.js";
import type { Contradiction, Search } from "../search/search.js";
import type { Explanation } from "./cause.js";
import { CauseTree } from "./cause-tree.js";
import { essentialRules } from "./essential-rules.js";
import { Facts } from "./facts.js";
import { listOf, nameOf, targetLabel } from "./labels.js";
import { waysOut } from "./ways-out.js";

/** `Cannot install both shop and blog.`, `Cannot remove libdb while keeping shop.` */
function summarize({ clauses, rules, context: { store } }: Run, proof: readonly number[]): string {
  const { tags } = clauses;
  const ofKind = (kind: number): number[] => proof.filter((rule) => tags[rule] === kind).sort((a, b) => a - b);
  const jobs = [...new Set([...ofKind(JOB), ...ofKind(BEST)].flatMap((rule) => rules.jobOf(rule) ?? []))];
  const targets = (action: string): string[] => [
    ...new Set(jobs.filter((job) => job.action === action).map(({ target }) => targetLabel(store, target))),
  ];
  const names = (packages: readonly number[]): string[] => [
    ...new Set(packages.filter((p) => p > 0 && store.isInstalled(p)).map((p) => nameOf(store, p))),
  ];
  const installs = targets("install");
  const updates = names([
    ...ofKind(BEST).map((rule) => rules.installedOf(rule)),
    ...ofKind(DIST_UPGRADE).map((rule) => -clauses.first(rule)),
  ]);
  const kept = names(ofKind(UPDATE).map((rule) => rules.installedOf(rule))).filter((name) => !updates.includes(name));
  const wishes = [
    installs.length === 2
      ? `install both ${listOf(installs)}`
      : installs.length > 0 && `install ${listOf(installs)}${installs.length > 2 ? " together" : ""}`,
    targets("erase").length > 0 && `remove ${listOf(targets("erase"))}`,
    updates.length > 0 && `update ${listOf(updates)}`,
  ].filter((wish) => wish !== false);
  const limits = [
    kept.length > 0 && `keeping ${listOf(kept)}`,
    targets("lock").length > 0 && `holding ${listOf(targets("lock"))}`,
  ].filter((limit) => limit !== false);
  if (wishes.length === 0) return `Cannot go on ${listOf(limits)}.`;
  return `Cannot ${listOf(wishes)}${limits.length > 0 ? ` while ${listOf(limits)}` : ""}.`;
}

export function explainFailure(search: Search, failure: Contradiction, solutions: readonly Solution[]): Explanation {
  const { run } = search;
  const rules = essentialRules(search, failure);
  const causes = new CauseTree(run, new Facts(run, rules)).ofDemands();
  const ways = waysOut(run.context, solutions, causes);
  // libsolv counts the demand for the best as part of its job, so no solution gives up only that.
  if (rules.some((rule) => run.clauses.tags[rule] === BEST && run.rules.jobOf(rule)))
    ways.push("Accept a version that is not the best.");
  return { summary: summarize(run, rules), causes, solutions: ways };
}
