/** The tags of clauses, in rule order, with what their note holds. */
export const PKG = 0;
/** Note: the installed package. */
export const FEATURE = 1;
/** Note: the installed package. */
export const UPDATE = 2;
/** Note: the job's index. */
export const JOB = 3;
export const INFARCH = 4;
export const DIST_UPGRADE = 5;
/** Note: the installed package, or the negated job rule. */
export const BEST = 6;
/** Note: the obsoletes entry. */
export const YUMOBS = 7;
export const BLACKLIST = 8;
/** Note: the package rule that it narrows. */
export const RECOMMENDS = 9;
export const STRICT_PRIORITY = 10;
/** Note: the package rule that it narrows. */
export const CHOICE = 11;
export const LEARNT = 12;

export const RULE_TYPES = [
  "pkg",
  "feature",
  "update",
  "job",
  "infarch",
  "distUpgrade",
  "best",
  "yumobs",
  "blacklist",
  "recommends",
  "strictRepoPriority",
  "choice",
  "learnt",
] as const;

/** The class of a rule. */
export type RuleType = (typeof RULE_TYPES)[number];

/** Why a package rule exists. When one has several origins, the earliest in this list describes it. */
export const ORIGINS = [
  "pkgSameName",
  "pkgNotInstallable",
  "pkgNothingProvidesDep",
  "pkgRequires",
  "pkgSelfConflict",
  "pkgConflicts",
  "pkgObsoletes",
  "pkgImplicitObsoletes",
  "pkgInstalledObsoletes",
  "pkgRecommends",
  "pkgConstrains",
] as const;

export type Origin = (typeof ORIGINS)[number];
