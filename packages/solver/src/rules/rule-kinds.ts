// The classes of rules, in rule order. They are the tags of the clauses.

/** From a package's dependencies: ¬p ∨ provider₁ ∨ … for a requirement, ¬p ∨ ¬q for an exclusion. */
export const PKG = 0;
/** p ∨ r₁ ∨ … ∨ rₙ over all replacements of an installed package. It is on only while the update rule is given up. */
export const FEATURE = 1;
/** The same over the replacements that the flags allow. */
export const UPDATE = 2;
/** c₁ ∨ … ∨ cₙ to install, ¬p to erase, p or ¬p to lock. */
export const JOB = 3;
/** ¬p for a worse architecture, or ¬p ∨ twin₁ ∨ … where it may stand beside the better one. */
export const INFARCH = 4;
/** ¬p for what a distribution upgrade does not allow. */
export const DIST_UPGRADE = 5;
/** A job or update rule with only its best candidates. */
export const BEST = 6;
/** ¬part ∨ other₁ ∨ … among the parts of a split package. */
export const YUMOBS = 7;
/** ¬p, until a job names its version. */
export const BLACKLIST = 8;
/** A weak copy of a recommends without its disfavoured providers. */
export const RECOMMENDS = 9;
/** ¬p where a repository of higher priority has the name. */
export const STRICT_PRIORITY = 10;
/** A weak copy of a requirement with only the providers that continue an installed package. */
export const CHOICE = 11;
/** Derived from other rules at a conflict. */
export const LEARNT = 12;

/** The subject of a package rule that only recommends gave. */
export const FROM_RECOMMENDS = 1;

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
