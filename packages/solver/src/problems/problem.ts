import { INSPECT } from "@solvkit/core/internal";
import type { Explanation } from "../explain/cause.js";
import { explainFailure } from "../explain/explanation.js";
import { renderExplanation } from "../explain/render.js";
import { FEATURE, JOB, UPDATE } from "../rules/rule-kinds.js";
import { jobIndexOf } from "../rules/switchboard.js";
import type { Contradiction, Search } from "../search/search.js";
import { findMainRule } from "./main-rule.js";
import { Refiner } from "./refine.js";
import { type ProofStep, proofSteps, type Rule, ruleOf } from "./rule.js";
import { Solution } from "./solution.js";

/** A reason why the jobs cannot all be met. It stays usable after later solves, until the pool changes. */
export class Problem {
  /** From 1. */
  readonly id: number;
  readonly #search: Search;
  readonly #failure: Contradiction;
  #solutions: readonly Solution[] | undefined;
  #explanation: Explanation | undefined;

  /** @internal */
  constructor(search: Search, id: number, failure: Contradiction) {
    this.id = id;
    this.#search = search;
    this.#failure = failure;
  }

  /** The one rule by which libsolv describes the problem. */
  mainRule(): Rule {
    const { run } = this.#search;
    return ruleOf(run, findMainRule(run, this.#failure.proof));
  }

  /** The rules that together cannot be met. Job and update rules are left out, unless `all` or there are no others. */
  rules(options: { readonly all?: boolean } = {}): Rule[] {
    const { run } = this.#search;
    const rules = run.learner.expand(this.#failure.proof);
    const telling = rules.filter((rule) => ![JOB, UPDATE, FEATURE].includes(run.clauses.tags[rule]));
    return (options.all || telling.length === 0 ? rules : telling).map((rule) => ruleOf(run, rule));
  }

  /** The steps that lead to the contradiction. */
  proof(): ProofStep[] {
    return proofSteps(this.#search.run, this.#failure.proof);
  }

  /** The ways to end the problem. Applying one may bring another problem to light. */
  solutions(): Solution[] {
    const { run } = this.#search;
    const { members } = this.#failure;
    if (this.#solutions === undefined) {
      run.context.checkPoolUnchanged();
      const jobs = members.filter((member) => member < 0).map((member) => run.request.jobs[jobIndexOf(member)]);
      const cleanDeps = jobs.length > 0 && jobs.every((job) => job.cleanDeps);
      this.#solutions = new Refiner(this.#search, members)
        .solutions()
        .map((found, at) => new Solution(run, at + 1, found, cleanDeps));
      for (const solution of this.#solutions) run.context.monitor.log("solutions")?.(`problem ${this.id}: ${solution}`);
    }
    return [...this.#solutions];
  }

  /** The problem as a tree, from what was asked for down to the cause. */
  explanation(): Explanation {
    this.#explanation ??= explainFailure(this.#search, this.#failure, this.solutions());
    return this.#explanation;
  }

  /** The explanation as text, ending with the ways out. */
  explain(): string {
    return renderExplanation(this.explanation());
  }

  /** libsolv's one-line message. */
  toString(): string {
    return this.mainRule().info().toString();
  }

  toJSON(): Explanation {
    return this.explanation();
  }

  /** @internal */
  [INSPECT](): string {
    return this.#search.run.context.isPoolUnchanged
      ? `Problem(${this})`
      : `Problem(${this.id}, of a pool that has changed)`;
  }
}
