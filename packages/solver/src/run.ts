import type { Job } from "@solvkit/core";
import type { SolveContext } from "./context.js";
import { CleanDeps } from "./policy/clean-deps.js";
import { Ranking } from "./policy/ranking.js";
import { Replacements } from "./policy/replacements.js";
import { JobDigest } from "./request/request.js";
import { InstalledRules } from "./rules/installed-rules.js";
import { addJobRules, requestedPackages } from "./rules/job-rules.js";
import { addPolicyRules, checksArch } from "./rules/policy-rules.js";
import { type Breadth, Reach } from "./rules/reach.js";
import { RuleBook } from "./rules/rule-book.js";
import { LEARNT } from "./rules/rule-kinds.js";
import { Switchboard } from "./rules/switchboard.js";
import { orphanRulesToBreak, weakenDependencies } from "./rules/weakened-rules.js";
import type { ClauseStore } from "./sat/clause-store.js";
import { Engine } from "./sat/engine.js";
import { Learner } from "./sat/learner.js";
import type { Workspace } from "./sat/workspace.js";

/** The parts of one solve. It exists only whole, and whoever takes part in the solve picks what it uses. */
export interface Run {
  readonly context: SolveContext;
  readonly request: JobDigest;
  readonly replacements: Replacements;
  readonly ranking: Ranking;
  readonly engine: Engine;
  readonly clauses: ClauseStore;
  readonly learner: Learner;
  readonly rules: RuleBook;
  readonly installedRules: InstalledRules;
  readonly cleanDeps: CleanDeps;
  readonly switchboard: Switchboard;
}

/** The narrowest breadth that gives libsolv's plan. */
export function sufficientBreadth(context: SolveContext): Breadth {
  if (context.guide) return context.guide.breadth;
  if (checksArch(context)) return "suggests";
  return context.flags.ignoreRecommended ? "requires" : "recommends";
}

/** Makes the rules for some jobs. `extraSeeds` are packages to make rules for although no job asks for them. */
export function prepareRun(
  context: SolveContext,
  jobs: readonly Job[],
  workspace: Workspace,
  breadth: Breadth,
  extraSeeds: Iterable<number>,
): Run {
  const request = new JobDigest(context, jobs);
  const engine = new Engine(workspace, context.store.solvables.count);
  const { clauses } = engine;
  const ranking = new Ranking(context, request, engine, workspace);
  const replacements = new Replacements(context, request);

  const reach = new Reach(context, request, engine, workspace, breadth);
  for (const p of context.installed) {
    reach.add(p);
    for (const candidate of replacements.candidates(p)) reach.add(candidate);
  }
  for (const p of requestedPackages(context, request)) reach.add(p);
  for (const p of extraSeeds) reach.add(p);
  reach.close();
  reach.sorter.writeTo(clauses);

  const rules = new RuleBook(context, jobs, clauses, reach);
  const basis = { context, request, replacements, ranking, clauses, rules };
  const making = { ...basis, installedRules: new InstalledRules(basis) };
  addJobRules(making);
  const trimmed = addPolicyRules(making, reach);
  weakenDependencies(making);

  const cleanDeps = new CleanDeps({ ...making, engine });
  const learner = new Learner(engine, LEARNT);
  const switchboard = new Switchboard(making, cleanDeps, [...trimmed, ...orphanRulesToBreak(making)]);
  engine.watchAll();
  const log = context.monitor.log("ruleCreation");
  for (let rule = 1; log && rule < rules.end; rule++) log(rules.describe(rule));
  return { ...making, engine, learner, cleanDeps, switchboard };
}
