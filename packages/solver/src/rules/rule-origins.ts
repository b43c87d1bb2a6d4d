import { SYSTEM_SOLVABLE } from "@solvkit/core/internal";
import type { Run } from "../run.js";
import { PackageRules, type RuleSink } from "./package-rules.js";
import { ORIGINS, type Origin } from "./rule-kinds.js";

type Uses = Pick<Run, "context" | "request" | "clauses">;

/** One reason for a package rule: `p`'s dependency `dep`, which for an exclusion hits `other`. 0 stands for none. */
export interface RuleOrigin {
  readonly origin: Origin;
  readonly p: number;
  readonly dep: number;
  readonly other: number;
}

/** Makes a package's rules again and keeps the origins of one. Storing origins for all rules would cost every solve. */
class OriginFinder implements RuleSink {
  readonly found: RuleOrigin[] = [];
  private readonly run: Uses;
  private readonly literals: readonly number[];

  constructor(run: Uses, literals: readonly number[]) {
    this.run = run;
    this.literals = literals;
  }

  requirement(origin: Origin, p: number, dep: number, offset: number): void {
    if (this.literals[0] === -p) this.clause(origin, p, dep, [-p, ...this.run.context.index.listAt(offset)]);
  }

  exclusion(origin: Origin, p: number, dep: number, other: number): void {
    const [high, low] = p > other ? [p, other] : [other, p];
    if (!this.matches(other === SYSTEM_SOLVABLE ? [-p] : [-high, -low])) return;
    this.found.push(origin === "pkgSameName" ? { origin, p: high, dep, other: low } : { origin, p, dep, other });
  }

  clause(origin: Origin, p: number, dep: number, literals: readonly number[]): void {
    const other = origin === "pkgConflicts" ? -(literals.find((literal) => literal < 0 && literal !== -p) ?? 0) : 0;
    if (this.matches(literals)) this.found.push({ origin, p, dep, other });
  }

  private matches(literals: readonly number[]): boolean {
    return literals.length === this.literals.length && literals.every((literal, at) => literal === this.literals[at]);
  }
}

const KNOWN = new WeakMap<Uses, Map<number, readonly RuleOrigin[]>>();

/** The origins of a package rule, the most telling first. */
export function originsOf(run: Uses, rule: number): readonly RuleOrigin[] {
  const known = KNOWN.get(run) ?? new Map<number, readonly RuleOrigin[]>();
  const origins = known.get(rule) ?? findOrigins(run, rule);
  KNOWN.set(run, known.set(rule, origins));
  return origins;
}

function findOrigins(run: Uses, rule: number): RuleOrigin[] {
  const { context, request } = run;
  const literals = run.clauses.list(rule);
  const finder = new OriginFinder(run, literals);
  const rules = new PackageRules(context, request, finder);
  // A real package's need for its pseudo package is made from the pseudo package's side.
  const isPseudo = (p: number): boolean =>
    ["pattern:", "product:", "application:"].some((prefix) => context.hasPrefix(p, prefix));
  for (const literal of literals) if (literal < 0 || isPseudo(literal)) rules.add(Math.abs(literal));
  const distinct = new Map(finder.found.map((found) => [Object.values(found).join(), found]));
  return [...distinct.values()].sort((a, b) => ORIGINS.indexOf(a.origin) - ORIGINS.indexOf(b.origin));
}
