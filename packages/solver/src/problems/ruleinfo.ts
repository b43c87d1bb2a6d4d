import type { Dep, Job, Solvable } from "@solvkit/core";
import { SYSTEM_SOLVABLE } from "@solvkit/core/internal";
import {
  BEST,
  CHOICE,
  FEATURE,
  JOB,
  LEARNT,
  type Origin,
  PKG,
  RECOMMENDS,
  RULE_TYPES,
  type RuleType,
  UPDATE,
  YUMOBS,
} from "../rules/rule-kinds.js";
import { originsOf } from "../rules/rule-origins.js";
import type { Run } from "../run.js";

/** Why a rule exists: its class, or something more exact for package and job rules. */
export type RuleinfoType =
  | RuleType
  | "pkgSameName"
  | "pkgNotInstallable"
  | "pkgNothingProvidesDep"
  | "pkgRequires"
  | "pkgSelfConflict"
  | "pkgConflicts"
  | "pkgObsoletes"
  | "pkgImplicitObsoletes"
  | "pkgInstalledObsoletes"
  | "pkgRecommends"
  | "pkgConstrains"
  | "jobUnknownPackage"
  | "jobNothingProvidesDep"
  | "jobProvidedBySystem"
  | "jobUnsupported";

function whyNotInstallable(solvable: Solvable | undefined): string {
  if (solvable?.disabled || solvable?.repo?.disabled) return "is disabled";
  const isSource = solvable?.arch === "src" || solvable?.arch === "nosrc";
  return solvable?.arch && !isSource && !solvable.pool.isKnownArch(solvable.arch)
    ? "does not have a compatible architecture"
    : "is not installable";
}

const MESSAGES: Partial<Record<RuleinfoType, (info: Ruleinfo) => string>> = {
  distUpgrade: (i) => `${i.solvable} does not belong to a distupgrade repository`,
  infarch: (i) => `${i.solvable} has inferior architecture`,
  update: (i) => `problem with installed package ${i.solvable}`,
  job: () => "conflicting requests",
  jobUnknownPackage: (i) => `package ${i.dep} does not exist`,
  jobNothingProvidesDep: (i) => `nothing provides requested ${i.dep}`,
  jobProvidedBySystem: (i) => `${i.dep} is provided by the system`,
  jobUnsupported: () => "unsupported request",
  best: (i) =>
    i.solvable
      ? `cannot install the best update candidate for package ${i.solvable}`
      : "cannot install the best candidate for the job",
  pkg: () => "some dependency problem",
  pkgNotInstallable: (i) => `package ${i.solvable} ${whyNotInstallable(i.solvable)}`,
  pkgNothingProvidesDep: (i) => `nothing provides ${i.dep} needed by ${i.solvable}`,
  pkgRequires: (i) => `package ${i.solvable} requires ${i.dep}, but none of the providers can be installed`,
  pkgSameName: (i) => `cannot install both ${i.solvable} and ${i.otherSolvable}`,
  pkgConflicts: (i) => `package ${i.solvable} conflicts with ${i.dep} provided by ${i.otherSolvable ?? "<NULL>"}`,
  pkgSelfConflict: (i) => `package ${i.solvable} conflicts with ${i.dep} provided by itself`,
  pkgObsoletes: (i) => `package ${i.solvable} obsoletes ${i.dep} provided by ${i.otherSolvable}`,
  pkgInstalledObsoletes: (i) => `installed package ${i.solvable} obsoletes ${i.dep} provided by ${i.otherSolvable}`,
  pkgImplicitObsoletes: (i) => `package ${i.solvable} implicitly obsoletes ${i.dep} provided by ${i.otherSolvable}`,
  pkgConstrains: (i) => `package ${i.solvable} has constraint ${i.dep} conflicting with ${i.otherSolvable}`,
  yumobs: (i) => `both package ${i.solvable} and ${i.otherSolvable} obsolete ${i.dep}`,
  blacklist: (i) => `package ${i.solvable} can only be installed by a direct request`,
  strictRepoPriority: (i) => `package ${i.solvable} is excluded by strict repo priority`,
};

/** One reason why a rule exists. */
export class Ruleinfo {
  readonly type: RuleinfoType;
  /** The package whose dependency or policy gave the rule. */
  readonly solvable: Solvable | undefined;
  /** The other side of an exclusion. */
  readonly otherSolvable: Solvable | undefined;
  readonly dep: Dep | undefined;
  /** For job rules, and best rules of a job. */
  readonly job: Job | undefined;

  /** @internal */
  constructor(
    { context: { pool } }: Run,
    type: RuleinfoType | Origin,
    parts: { p?: number; other?: number; dep?: number; job?: Job },
  ) {
    this.type = type;
    this.solvable = parts.p ? pool.solvable(parts.p) : undefined;
    this.otherSolvable = parts.other ? pool.solvable(parts.other) : undefined;
    this.dep = parts.dep ? pool.depById(parts.dep) : undefined;
    this.job = parts.job;
  }

  /** libsolv's message for a problem that this rule causes. */
  toString(): string {
    return MESSAGES[this.type]?.(this) ?? "bad problem rule type";
  }
}

function jobInfo(run: Run, rule: number, job: Job): Ruleinfo {
  const { target, action } = job;
  const dep = "dep" in target ? target.dep.id : 0;
  if (run.clauses.size(rule) > 1 || run.clauses.first(rule) !== -SYSTEM_SOLVABLE)
    return new Ruleinfo(run, "job", { job, dep });
  let type: RuleinfoType = "jobUnsupported";
  if (dep !== 0 && action === "install") type = target.kind === "name" ? "jobUnknownPackage" : "jobNothingProvidesDep";
  else if (dep !== 0 && action === "erase") type = "jobProvidedBySystem";
  return new Ruleinfo(run, type, { job, dep });
}

/** All reasons for a rule, the most telling first. */
export function infosOf(run: Run, rule: number): Ruleinfo[] {
  const { clauses, rules } = run;
  const kind = clauses.tags[rule];
  const job = rules.jobOf(rule);
  const type = RULE_TYPES[kind];
  if (job) return [kind === JOB ? jobInfo(run, rule, job) : new Ruleinfo(run, type, { job })];
  if (kind === LEARNT) return [new Ruleinfo(run, type, {})];
  if (kind === FEATURE || kind === UPDATE || kind === BEST)
    return [new Ruleinfo(run, type, { p: rules.installedOf(rule) })];
  const [first, second] = clauses.list(rule);
  if (kind === YUMOBS) return [new Ruleinfo(run, type, { p: -first, other: second, dep: rules.splitDepOf(rule) })];
  if (kind === CHOICE || kind === RECOMMENDS)
    return [new Ruleinfo(run, type, { p: -first, dep: originsOf(run, rules.narrowedBy(rule))[0]?.dep })];
  const origins = kind === PKG ? originsOf(run, rule) : [];
  return origins.length > 0
    ? origins.map((found) => new Ruleinfo(run, found.origin, found))
    : [new Ruleinfo(run, type, { p: -first })];
}
