// The rules of a solve. Each is a clause over packages with a class, and most classes have a subject: the package,
// job, rule or dependency that the rule is about. Makers add rules here in libsolv's order, because that order decides
// ties. Only the switchboard turns a rule on or off.

import type { Job } from "@solvkit/core";
import type { SolveContext } from "../context.js";
import type { ClauseStore } from "../sat/clause-store.js";
import type { Reach } from "./reach.js";
import {
  BEST,
  type BLACKLIST,
  CHOICE,
  type DIST_UPGRADE,
  FEATURE,
  FROM_RECOMMENDS,
  type INFARCH,
  JOB,
  PKG,
  RECOMMENDS,
  RULE_TYPES,
  type STRICT_PRIORITY,
  UPDATE,
  YUMOBS,
} from "./rule-kinds.js";

/** The classes whose rules have no subject. */
type Plain = typeof INFARCH | typeof DIST_UPGRADE | typeof BLACKLIST | typeof STRICT_PRIORITY;

/** The rules by class and subject. It starts out with the package rules, which come first. */
export class RuleBook {
  /** Where the package rules end. */
  readonly packageEnd: number;
  /** Where learnt rules start. */
  end: number;
  /** By package: the first package rule that starts with ¬package, or 0. The others follow it. */
  readonly firstRules: Int32Array;
  private readonly context: SolveContext;
  private readonly clauses: ClauseStore;
  private readonly reach: Reach;
  private readonly jobs: readonly Job[];
  private readonly jobRules: number[][];
  private readonly bestUpdateRules = new Map<number, number[]>();
  private readonly bestJobRules = new Map<number, number[]>();

  constructor(context: SolveContext, jobs: readonly Job[], clauses: ClauseStore, reach: Reach) {
    this.reach = reach;
    this.context = context;
    this.jobs = jobs;
    this.jobRules = jobs.map(() => []);
    this.clauses = clauses;
    this.firstRules = reach.sorter.firstRules;
    this.packageEnd = this.end = clauses.count;
  }

  add(kind: Plain, literals: readonly number[]): number {
    return this.append(kind, literals, 0);
  }

  /** p ∨ r₁ ∨ … ∨ rₙ: the installed package stays or is replaced. */
  addInstalled(kind: typeof UPDATE | typeof FEATURE, p: number, literals: readonly number[]): number {
    return this.append(kind, literals, p);
  }

  addJob(index: number, literals: readonly number[]): number {
    const rule = this.append(JOB, literals, index);
    this.jobRules[index].push(rule);
    return rule;
  }

  /** An installed package's replacements, narrowed to the best. */
  addBestUpdate(p: number, literals: readonly number[]): number {
    return this.file(this.bestUpdateRules, p, this.append(BEST, literals, p));
  }

  /** A job rule, narrowed to the best. */
  addBestOfJob(jobRule: number, literals: readonly number[]): number {
    return this.file(this.bestJobRules, jobRule, this.append(BEST, literals, -jobRule));
  }

  /** A package rule with fewer providers. */
  addNarrowed(kind: typeof CHOICE | typeof RECOMMENDS, packageRule: number, literals: readonly number[]): number {
    return this.append(kind, literals, packageRule);
  }

  /** ¬part ∨ other₁ ∨ …, for the parts of a package that was split with the obsoletes `dep`. */
  addSplit(dep: number, literals: readonly number[]): number {
    return this.append(YUMOBS, literals, dep);
  }

  /** The rules of one class other than learnt, in order. */
  ofKind(kind: number): number[] {
    const { tags } = this.clauses;
    const end = kind === PKG ? this.packageEnd : this.end;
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

  /** The packages that have rules, by number. */
  reached(): Int32Array {
    return this.reach.packages();
  }

  ofJob(index: number): readonly number[] {
    return this.jobRules[index];
  }

  /** The package rules that start with ¬p. */
  ownedBy(p: number): number[] {
    const rules: number[] = [];
    const first = this.firstRules[p];
    for (let rule = first; first !== 0 && rule < this.packageEnd && this.clauses.first(rule) === -p; rule++)
      rules.push(rule);
    return rules;
  }

  /** The best rules of an installed package. */
  bestFor(p: number): readonly number[] {
    return this.bestUpdateRules.get(p) ?? [];
  }

  /** The best rules that narrow a job rule. */
  bestNarrowing(jobRule: number): readonly number[] {
    return this.bestJobRules.get(jobRule) ?? [];
  }

  /** The installed package that an update, feature or best rule is about; 0 for any other rule. */
  installedOf(rule: number): number {
    const kind = this.clauses.tags[rule];
    return kind === UPDATE || kind === FEATURE || kind === BEST ? Math.max(0, this.clauses.subjects[rule]) : 0;
  }

  /** The rule that a choice rule, a trimmed recommends or a job's best rule narrows; 0 for any other rule. */
  narrowedBy(rule: number): number {
    const { tags, subjects } = this.clauses;
    if (tags[rule] === BEST) return Math.max(0, -subjects[rule]);
    return tags[rule] === CHOICE || tags[rule] === RECOMMENDS ? subjects[rule] : 0;
  }

  /** The place of the job behind a job rule or its best rule; undefined for any other rule. */
  jobIndexOf(rule: number): number | undefined {
    const { tags, subjects } = this.clauses;
    const jobRule = tags[rule] === BEST ? this.narrowedBy(rule) : rule;
    return jobRule !== 0 && tags[jobRule] === JOB ? subjects[jobRule] : undefined;
  }

  jobOf(rule: number): Job | undefined {
    const index = this.jobIndexOf(rule);
    return index === undefined ? undefined : this.jobs[index];
  }

  /** The obsoletes behind the rule of a split package; 0 for any other rule. */
  splitDepOf(rule: number): number {
    return this.clauses.tags[rule] === YUMOBS ? this.clauses.subjects[rule] : 0;
  }

  /** Whether the rule stands for a recommends under `strongRecommends`. */
  isRecommends(rule: number): boolean {
    const { tags, subjects } = this.clauses;
    return tags[rule] === RECOMMENDS || (tags[rule] === PKG && subjects[rule] === FROM_RECOMMENDS);
  }

  /** For debug messages. */
  describe(rule: number): string {
    return `${RULE_TYPES[this.clauses.tags[rule]]} rule ${rule}: ${this.context.spell(this.clauses.list(rule))}`;
  }

  private append(kind: number, literals: readonly number[], subject: number): number {
    const rule = this.clauses.add(literals, kind, subject);
    this.end = rule + 1;
    return rule;
  }

  private file(bySubject: Map<number, number[]>, subject: number, rule: number): number {
    const rules = bySubject.get(subject) ?? [];
    rules.push(rule);
    bySubject.set(subject, rules);
    return rule;
  }
}
