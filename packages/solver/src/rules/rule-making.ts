import type { SolveContext } from "../context.js";
import type { Ranking } from "../policy/ranking.js";
import type { Replacements } from "../policy/replacements.js";
import type { JobDigest } from "../request/request.js";
import type { ClauseStore } from "../sat/clause-store.js";
import type { InstalledRules } from "./installed-rules.js";
import type { RuleBook } from "./rule-book.js";

/** What the makers of rules work from. Nothing is decided yet. */
export interface RuleMaking {
  readonly context: SolveContext;
  readonly request: JobDigest;
  readonly replacements: Replacements;
  readonly ranking: Ranking;
  readonly clauses: ClauseStore;
  readonly rules: RuleBook;
  readonly installedRules: InstalledRules;
}
