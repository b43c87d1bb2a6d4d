export {
  type BrokenPackage,
  checkInstallability,
  type Installability,
  type InstallabilityOptions,
} from "./check/installability.js";
export type { Cause, CauseKind, Explanation } from "./explain/cause.js";
export { DEFAULT_SOLVER_FLAGS, type SolverFlags } from "./flags.js";
export type { DebugCategory, DebugOptions, StopOptions } from "./monitor.js";
export type { IllegalChange } from "./policy/replacements.js";
export { Problem } from "./problems/problem.js";
export { type Literal, type ProofStep, Rule } from "./problems/rule.js";
export type { Ruleinfo, RuleinfoType } from "./problems/ruleinfo.js";
export type { Solution, Solutionelement, SolutionelementType } from "./problems/solution.js";
export type { Alternative, AlternativeCandidate } from "./results/alternative.js";
export type { Decision, WeakCause } from "./results/decisions.js";
export type { RuleType } from "./rules/rule-kinds.js";
export type { DecisionReason } from "./search/steering.js";
export { Solver, type SolverOptions, type WeakListOptions } from "./solver.js";
