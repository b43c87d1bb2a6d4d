import type { Dep, Solvable } from "@solvkit/core";
import { describeTarget } from "@solvkit/core/internal";
import { type Rule, ruleOf } from "../problems/rule.js";
import type { Run } from "../run.js";
import type { Branch } from "../search/branches.js";

/** One of the packages that an {@link Alternative} chose among. */
export interface AlternativeCandidate {
  readonly solvable: Solvable;
  readonly state: "chosen" | "tried" | "untried";
}

/** A place where the solver had several good candidates. */
export class Alternative {
  /** The rule that called for the choice; undefined for a recommends. */
  readonly rule: Rule | undefined;
  /** For a recommends: the package that has it. */
  readonly recommender: Solvable | undefined;
  /** For a recommends: the dependency. */
  readonly dep: Dep | undefined;
  /** In the order of preference. */
  readonly candidates: readonly AlternativeCandidate[];
  readonly #run: Run;

  /** @internal */
  constructor(run: Run, { source, candidates, tried, current }: Branch) {
    const { pool } = run.context;
    this.#run = run;
    this.rule = "rule" in source ? ruleOf(run, source.rule) : undefined;
    this.recommender = "dep" in source ? pool.solvable(source.recommender) : undefined;
    this.dep = "dep" in source ? pool.depById(source.dep) : undefined;
    this.candidates = candidates.map((p) => ({
      solvable: pool.solvable(p),
      state: p === current ? "chosen" : tried.has(p) ? "tried" : "untried",
    }));
  }

  /** What the choice was for, in libsolv's words. */
  toString(): string {
    if (this.rule === undefined) return `${this.dep}, recommended by ${this.recommender}`;
    const rule = this.#origin(this.rule.id);
    if (rule === undefined) return "learnt rule";
    const { type, solvable, otherSolvable, dep, job } = ruleOf(this.#run, rule).info();
    if (job) return "dep" in job.target ? String(job.target.dep) : describeTarget(job.target);
    if (type === "pkgRequires") return `${dep}, required by ${solvable}`;
    if (type === "pkgRecommends") return `${dep}, recommended by ${solvable}`;
    if (type === "pkgConflicts") return `${dep}, conflicted by  ${solvable}`;
    return type === "yumobs" ? `${otherSolvable?.name}, obsoleting ${dep}` : String(solvable);
  }

  #origin(given: number): number | undefined {
    const { clauses, learner } = this.#run;
    const untried = this.candidates.filter(({ state }) => state === "untried").map(({ solvable }) => solvable.id);
    const hasAll = (rule: number): boolean => untried.every((p) => clauses.list(rule).includes(p));
    const rule = learner.derivations.has(given) ? learner.expand([given]).find(hasAll) : given;
    return rule && (this.#run.rules.narrowedBy(rule) || rule);
  }
}
