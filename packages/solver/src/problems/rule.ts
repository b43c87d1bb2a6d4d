import type { Solvable } from "@solvkit/core";
import { INSPECT, SYSTEM_SOLVABLE } from "@solvkit/core/internal";
import { PKG, RULE_TYPES, type RuleType } from "../rules/rule-kinds.js";
import { originsOf } from "../rules/rule-origins.js";
import type { Run } from "../run.js";
import { describeDemand, describeOutcome } from "./prose.js";
import { infosOf, type Ruleinfo } from "./ruleinfo.js";

/** "This package is installed", or "is not". */
export interface Literal {
  readonly solvable: Solvable;
  readonly installed: boolean;
}

/** One step of a proof, which reads from the first step to the last. */
export interface ProofStep {
  /** Undefined for a premise. */
  readonly rule: Rule | undefined;
  /** What the step shows; undefined for the last, the rule that cannot be met. */
  readonly decided: Literal | undefined;
  /** The step in words. */
  toString(): string;
}

function describeStep(this: ProofStep): string {
  return `${this.decided ? describeOutcome(this.decided) : "unsolvable"}: ${this.rule ? describeDemand(this.rule) : "assumed"}`;
}

export function literalOf(run: Run, literal: number): Literal {
  return { solvable: run.context.pool.solvable(Math.abs(literal)), installed: literal > 0 };
}

/** A constraint of the form "at least one of these holds". Within a solve there is one object for each. */
export class Rule {
  readonly id: number;
  readonly type: RuleType;
  readonly #run: Run;

  /** @internal */
  constructor(run: Run, id: number) {
    this.#run = run;
    this.id = id;
    this.type = RULE_TYPES[run.clauses.tags[id]];
  }

  get literals(): Literal[] {
    const literals = this.#run.clauses.list(this.id).filter((literal) => literal !== -SYSTEM_SOLVABLE);
    return (literals.length > 0 ? literals : [-SYSTEM_SOLVABLE]).map((literal) => literalOf(this.#run, literal));
  }

  /** The most telling reason for the rule. */
  info(): Ruleinfo {
    return this.allInfos()[0];
  }

  /** Several dependencies can give the same rule. */
  allInfos(): Ruleinfo[] {
    this.#run.context.checkPoolUnchanged();
    return infosOf(this.#run, this.id);
  }

  /** How a learnt rule was derived: its literals, negated, lead to a contradiction. Empty for other rules. */
  proof(): ProofStep[] {
    const { learner, clauses } = this.#run;
    const derivation = learner.derivations.get(this.id);
    return derivation
      ? proofSteps(
          this.#run,
          derivation,
          clauses.list(this.id).map((literal) => -literal),
        )
      : [];
  }

  toString(): string {
    return this.#run.rules.describe(this.id);
  }

  /** @internal */
  [INSPECT](): string {
    return `Rule(${this})`;
  }
}

const RULES = new WeakMap<Run, Map<number, Rule>>();

export function ruleOf(run: Run, id: number): Rule {
  const rules = RULES.get(run) ?? new Map<number, Rule>();
  const rule = rules.get(id) ?? new Rule(run, id);
  RULES.set(run, rules.set(id, rule));
  return rule;
}

/** Replays a proof, which is stored newest first: each rule shows its one literal that is not yet known to be false. */
export function proofSteps(run: Run, proof: readonly number[], premises: readonly number[] = []): ProofStep[] {
  const { clauses } = run;
  const known = new Set([SYSTEM_SOLVABLE, ...premises]);
  const steps = proof.toReversed().map((rule) => {
    const literal = clauses.list(rule).find((candidate) => !known.has(-candidate)) ?? 0;
    known.add(literal);
    return { rule, literal };
  });
  const [before, last] = steps.slice(-2);
  // "b is needed, but a is there already" reads better as "a rules out b, but b is needed".
  const endsInSameName =
    last && clauses.tags[last.rule] === PKG && originsOf(run, last.rule)[0]?.origin === "pkgSameName";
  if (endsInSameName && clauses.list(last.rule).includes(-before.literal)) {
    steps.splice(-2, 2, { rule: last.rule, literal: -before.literal }, { rule: before.rule, literal: 0 });
  }
  return [...premises.map((literal) => ({ rule: 0, literal })), ...steps].map(({ rule, literal }) => ({
    rule: rule === 0 ? undefined : ruleOf(run, rule),
    decided: literal === 0 ? undefined : literalOf(run, literal),
    toString: describeStep,
  }));
}
