import type { Dep, Solvable } from "@solvkit/core";
import { RECOMMENDS, SUPPLEMENTS, SYSTEM_SOLVABLE } from "@solvkit/core/internal";
import { Fulfilment } from "../deps/fulfilment.js";
import { describeDemand, describeOutcome } from "../problems/prose.js";
import { type Literal, literalOf, type Rule, ruleOf } from "../problems/rule.js";
import type { Run } from "../run.js";
import type { Search } from "../search/search.js";
import type { DecisionReason } from "../search/steering.js";

/** A weak dependency that brought a package in. */
export interface WeakCause {
  readonly kind: "recommended" | "supplemented";
  readonly dep: Dep;
  /** The recommending package, or one that meets the supplements. */
  readonly by: Solvable | undefined;
}

/** What the solver decided for a package, and why. */
export interface Decision extends Literal {
  readonly reason: DecisionReason;
  /** The rule that forced or prompted it. */
  readonly rule: Rule | undefined;
  /** For the reason `weakDep`. */
  readonly weakCauses: readonly WeakCause[];
  /** The decision and its reason in words. */
  toString(): string;
}

const REASONS: Readonly<Record<DecisionReason, string>> = {
  unitRule: "nothing else is possible",
  keepInstalled: "it is installed",
  resolveJob: "it is the best candidate of a job",
  updateInstalled: "it is the best update",
  cleanDepsErase: "nothing needs it",
  resolve: "it is the best provider",
  weakDep: "it meets a weak dependency",
  resolveOrphan: "it is an orphan",
};

function describeDecision(this: Decision): string {
  const { reason, rule, weakCauses } = this;
  const causes = weakCauses.map(({ kind, dep, by }) =>
    kind === "recommended" ? `${by} recommends ${dep}` : `it supplements ${dep}`,
  );
  if (rule) causes.push(describeDemand(rule));
  if (causes.length === 0 || (rule && reason !== "unitRule")) causes.push(REASONS[reason]);
  return `${describeOutcome(this)}: ${causes.join("; ")}`;
}

function weakCausesOf(run: Run, p: number): WeakCause[] {
  const { context, engine } = run;
  const { store, index, pool, flags } = context;
  const earlier = [...engine.trail.subarray(0, engine.positions[p])].filter((q) => q > 0).sort((a, b) => a - b);
  const counts = (q: number): boolean =>
    flags.addAlreadyRecommended || (q !== SYSTEM_SOLVABLE && !store.isInstalled(q));
  const cause = (kind: WeakCause["kind"], dep: number, by: number): WeakCause => ({
    kind,
    dep: pool.depById(dep),
    by: by ? pool.solvable(by) : undefined,
  });
  const wasChosen = (q: number): boolean => engine.values[q] > 0 && engine.positions[q] < engine.positions[p];
  const causes = earlier.filter(counts).flatMap((q) => {
    const unmet = store.solvables
      .depList(q, RECOMMENDS)
      .filter((dep) => index.list(dep).includes(p) && !index.list(dep).some(wasChosen));
    return unmet.map((dep) => cause("recommended", dep, q));
  });
  const supplements = store.solvables.depList(p, SUPPLEMENTS);
  if (supplements.length === 0) return causes;
  const before = new Fulfilment(
    context,
    run.request,
    engine.values.map((value, q) => (value > 0 && !wasChosen(q) ? 0 : value)),
  );
  for (const dep of supplements.filter((entry) => before.state(entry) !== 0)) {
    const triggers = index.list(dep).filter((q) => wasChosen(q) && counts(q));
    for (const q of triggers.length > 0 ? triggers : [0]) causes.push(cause("supplemented", dep, q));
  }
  return causes;
}

export function decisionOf({ run, reasons }: Search, p: number): Decision | undefined {
  const { engine } = run;
  const value = engine.values[p];
  if (!value || p === SYSTEM_SOLVABLE) return undefined;
  const rule = engine.reasonOf(p);
  const reason = rule > 0 ? "unitRule" : reasons[Math.abs(value)];
  return {
    ...literalOf(run, value > 0 ? p : -p),
    reason,
    rule: rule === 0 ? undefined : ruleOf(run, Math.abs(rule)),
    get weakCauses() {
      return reason === "weakDep" ? weakCausesOf(run, p) : [];
    },
    toString: describeDecision,
  };
}

export function allDecisions(search: Search): Decision[] {
  const { trail, trailLength } = search.run.engine;
  return [...trail.subarray(0, trailLength)].flatMap((literal) => decisionOf(search, Math.abs(literal)) ?? []);
}

/** The decision for a package and those that it rests on, in decision order. */
export function decisionsLeadingTo(search: Search, p: number): Decision[] {
  const { engine, clauses } = search.run;
  const found = new Map<number, Decision>();
  const wanted = new Set([p]);
  for (const q of wanted) {
    const decision = decisionOf(search, q);
    if (decision === undefined) continue;
    found.set(q, decision);
    for (const literal of clauses.list(decision.rule?.id ?? 0)) {
      if (engine.isFalse(literal) && engine.positions[Math.abs(literal)] < engine.positions[q])
        wanted.add(Math.abs(literal));
    }
    for (const { by } of decision.weakCauses) if (by) wanted.add(by.id);
  }
  return [...found].sort(([a], [b]) => engine.positions[a] - engine.positions[b]).map(([, decision]) => decision);
}
