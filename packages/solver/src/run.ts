import type { Job } from "@solvkit/core";
import type { Context } from "./context.js";
import { CleanDeps } from "./policy/clean-deps.js";
import { Ranking } from "./policy/ranking.js";
import { Replacements } from "./policy/replacements.js";
import { poolFacts } from "./pool-facts.js";
import { Request } from "./request/request.js";
import { addArchRules } from "./rules/arch-rules.js";
import { addBestRules } from "./rules/best-rules.js";
import { addChoiceRules } from "./rules/choice-rules.js";
import { addBlacklistRules, addDistUpgradeRules, addStrictPriorityRules } from "./rules/exclusion-rules.js";
import { InstalledRules } from "./rules/installed-rules.js";
import { addJobRules, installClauses } from "./rules/job-rules.js";
import { type Breadth, Reach } from "./rules/reach.js";
import { LEARNT, PKG, RULE_TYPES } from "./rules/rule-kinds.js";
import { Switchboard } from "./rules/switchboard.js";
import { addTrimmedRecommends, breakOrphans, weakenDependencies } from "./rules/weakened-rules.js";
import { addYumobsRules } from "./rules/yumobs-rules.js";
import type { ClauseStore } from "./sat/clause-store.js";
import { Engine } from "./sat/engine.js";
import { Learner } from "./sat/learner.js";
import type { Workspace } from "./sat/workspace.js";

/** Whether architecture rules can arise. Debian's architectures are not ranked: Multi-Arch says which may mix. */
export function checksArch({ store, index, flags }: Context): boolean {
  return !flags.noInfarchCheck && index.multiArch === undefined && poolFacts(store).hasInferiorArch;
}

/** The narrowest breadth that gives libsolv's plan. */
export function sufficientBreadth(context: Context): Breadth {
  if (checksArch(context)) return "suggests";
  return context.flags.ignoreRecommended ? "requires" : "recommends";
}

/** The rules of one solve, with the parts that make and use them. */
export class Run {
  readonly context: Context;
  readonly request: Request;
  readonly workspace: Workspace;
  readonly clauses: ClauseStore;
  readonly engine: Engine;
  readonly learner: Learner;
  readonly ranking: Ranking;
  readonly replacements: Replacements;
  readonly reach: Reach;
  readonly breadth: Breadth;
  /** The packages that install jobs could choose. */
  readonly candidates: readonly number[];
  readonly installedRules: InstalledRules;
  /** By job. */
  readonly jobRules: readonly (readonly number[])[];
  readonly cleanDeps: CleanDeps;
  readonly switchboard: Switchboard;
  /** Package rules that stay off whatever happens. */
  readonly suspended: Set<number> = new Set();
  readonly brokenOrphanRules: readonly number[];
  readonly packageRulesEnd: number;
  /** Where learnt rules start. */
  readonly rulesEnd: number;

  /** `extraSeeds` are packages to make rules for although no job asks for them. */
  constructor(
    context: Context,
    jobs: readonly Job[],
    workspace: Workspace,
    breadth: Breadth,
    extraSeeds: Iterable<number>,
  ) {
    this.context = context;
    this.workspace = workspace;
    this.breadth = breadth;
    this.request = new Request(context, jobs);
    this.engine = new Engine(workspace, context.store.solvables.count);
    this.clauses = this.engine.clauses;
    this.learner = new Learner(this.engine, LEARNT);
    this.ranking = new Ranking(context, this.request, this.engine, workspace);
    this.replacements = new Replacements(context, this.request);
    this.reach = new Reach(context, this.request, this.engine, workspace, breadth);
    const requested = jobs.flatMap((job) => (job.action === "install" ? installClauses(this, job) : []));
    this.candidates = requested.flat().filter((literal) => literal > 0);
    this.addPackageRules(extraSeeds);
    this.packageRulesEnd = this.clauses.count;
    this.installedRules = new InstalledRules(this);
    this.installedRules.add();
    this.jobRules = addJobRules(this);
    this.addPolicyRules();
    this.rulesEnd = this.clauses.count;
    weakenDependencies(this);
    this.brokenOrphanRules = breakOrphans(this);
    this.cleanDeps = new CleanDeps(this);
    this.switchboard = new Switchboard(this);
    this.switchboard.applyLifts();
    this.engine.watchAll();
    const log = context.monitor.log("ruleCreation");
    for (let rule = 1; log && rule < this.rulesEnd; rule++) log(this.describe(rule));
  }

  /** The rules of one class other than learnt, in order. */
  rulesOf(kind: number): number[] {
    const { tags, count } = this.clauses;
    const end = kind === PKG ? this.packageRulesEnd : (this.rulesEnd ?? count);
    // Classes follow one another, so the first rule of one is found by halving.
    let start = 1;
    for (let limit = end; start < limit; ) {
      const middle = (start + limit) >> 1;
      if (tags[middle] < kind) start = middle + 1;
      else limit = middle;
    }
    const rules: number[] = [];
    for (let rule = start; rule < end && tags[rule] === kind; rule++) rules.push(rule);
    return rules;
  }

  /** For debug messages. */
  describe(rule: number): string {
    return `${RULE_TYPES[this.clauses.tags[rule]]} rule ${rule}: ${this.context.spell(this.clauses.list(rule))}`;
  }

  private addPackageRules(extraSeeds: Iterable<number>): void {
    const { reach } = this;
    for (const p of this.context.installed) {
      reach.add(p);
      for (const candidate of this.replacements.candidates(p)) reach.add(candidate);
    }
    for (const p of this.candidates) reach.add(p);
    for (const p of extraSeeds) reach.add(p);
    reach.close();
    reach.sorter.writeTo(this.clauses);
  }

  private addPolicyRules(): void {
    const { context } = this;
    let families: number[][] | undefined;
    const forEachFamily = (add: (run: Run, family: readonly number[]) => void): void => {
      families ??= this.reachedFamilies();
      for (const family of families) add(this, family);
    };
    if (checksArch(context)) forEachFamily(addArchRules);
    if (!this.request.distUpgrade.involved.isEmpty) forEachFamily(addDistUpgradeRules);
    addBestRules(this);
    if (context.flags.yumObsoletes) addYumobsRules(this);
    addBlacklistRules(this);
    if (context.flags.strongRecommends) addTrimmedRecommends(this);
    if (context.flags.strictRepoPriority) forEachFamily(addStrictPriorityRules);
    addChoiceRules(this);
  }

  /** The reached packages that provide their own name, grouped by name, in the order of each name's first. */
  private reachedFamilies(): number[][] {
    const { name } = this.context.store.solvables;
    const seen = new Set<number>();
    const families: number[][] = [];
    for (const p of this.reach.packages()) {
      if (seen.has(name[p])) continue;
      const family = this.context.namesakes(p).filter((q) => this.reach.has(q));
      if (family[0] !== p) continue;
      seen.add(name[p]);
      families.push(family);
    }
    return families;
  }
}
