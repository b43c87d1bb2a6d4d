import type { Job } from "@solvkit/core";
import { groupBy, SYSTEM_SOLVABLE } from "@solvkit/core/internal";
import { BEST, JOB, type Origin, PKG, RULE_TYPES, type RuleType } from "../rules/rule-kinds.js";
import { originsOf } from "../rules/rule-origins.js";
import type { Run } from "../run.js";
import { shapeOf } from "./labels.js";

/** What one rule says of the package that it is about. */
export interface Fact {
  readonly source: Origin | RuleType;
  readonly dep: number;
  /** One of these has to be installed with the package. With none, the package cannot be installed. */
  readonly providers: readonly number[];
  /** The rule applies only beside these. */
  readonly others: readonly number[];
  /** For an exclusion: whether the dependency is the other package's. */
  readonly isTheirs?: boolean;
  readonly job?: Job;
  /** Why a guide bars the package. */
  readonly bar?: string | undefined;
}

/** The rules of a proof, sorted by the package that each is about. Demands are about none: they ask for one. */
export class Facts {
  readonly demands: number[] = [];
  private readonly run: Run;
  private readonly tellers = new Map<string, number>();
  private readonly byPackage = new Map<number, Fact[]>();

  constructor(run: Run, rules: readonly number[]) {
    const { clauses } = run;
    const unmet: number[] = [];
    this.run = run;
    for (const rule of rules.toSorted((a, b) => a - b)) {
      const kind = clauses.tags[rule];
      const first = clauses.first(rule);
      if (kind === PKG && clauses.size(rule) === 1) unmet.push(rule);
      else if (kind === PKG) this.addPackageRule(rule);
      else if (first > 0 || first === -SYSTEM_SOLVABLE) this.demands.push(rule);
      else this.addPolicyRule(rule);
    }
    for (const group of groupBy(unmet, (rule) => run.context.store.solvables.name[-clauses.first(rule)]).values())
      this.addUnits(group);
    // Jobs first, as they are what the user asked for.
    const rank = (rule: number): number => (clauses.tags[rule] === JOB ? 0 : clauses.tags[rule] === BEST ? 1 : 2);
    this.demands.sort((a, b) => rank(a) - rank(b));
  }

  of(p: number): readonly Fact[] {
    return this.byPackage.get(p) ?? [];
  }

  private add(p: number, fact: Fact): void {
    const facts = this.byPackage.get(p);
    if (facts) facts.push(fact);
    else this.byPackage.set(p, [fact]);
  }

  private sides(rule: number, owner: number): { providers: number[]; others: number[] } {
    const literals = this.run.clauses.list(rule);
    return {
      providers: literals.filter((p) => p > 0),
      others: literals.filter((p) => p < 0 && p !== -owner).map((p) => -p),
    };
  }

  private addPolicyRule(rule: number): void {
    const { clauses, rules } = this.run;
    const p = -clauses.first(rule);
    const source = RULE_TYPES[clauses.tags[rule]];
    const job = source === "job" ? rules.jobOf(rule) : undefined;
    const bar = source === "blacklist" ? this.run.context.guide?.barOf(p)?.reason : undefined;
    this.add(p, { source, dep: rules.splitDepOf(rule), job, bar, ...this.sides(rule, p) });
  }

  /** Where two names exclude each other, all their versions tell it from the same side, so that they share a line. */
  private originOf(rule: number): ReturnType<typeof originsOf>[number] {
    const { clauses, context } = this.run;
    const { name } = context.store.solvables;
    const origins = originsOf(this.run, rule);
    if (!clauses.isExclusion(rule)) return origins[0];
    const pair = clauses
      .list(rule)
      .map((literal) => name[-literal])
      .sort()
      .join();
    if (!this.tellers.has(pair)) this.tellers.set(pair, name[origins[0].p]);
    return origins.find(({ p }) => name[p] === this.tellers.get(pair)) ?? origins[0];
  }

  private addPackageRule(rule: number): void {
    const { clauses, context } = this.run;
    const { name } = context.store.solvables;
    const [first, second] = clauses.list(rule);
    const isExclusion = clauses.isExclusion(rule);
    const { origin, p, dep } =
      isExclusion && name[-first] === name[-second]
        ? { origin: "pkgSameName" as const, p: -first, dep: 0 }
        : this.originOf(rule);
    const sides = this.sides(rule, p);
    this.add(p, { source: origin, dep, ...sides });
    if (isExclusion && origin !== "pkgRequires")
      this.add(sides.others[0], { source: origin, dep, providers: [], others: [p], isTheirs: true });
  }

  /** Of the several things that versions of one package may lack, tells the one that most of them lack. */
  private addUnits(rules: readonly number[]): void {
    const { store } = this.run.context;
    const origins = rules.map((rule) => originsOf(this.run, rule));
    const lacking = groupBy(origins.flat(), ({ dep }) => shapeOf(store, dep));
    const share = (dep: number): number => lacking.get(shapeOf(store, dep))?.length ?? 0;
    for (const own of origins) {
      const { origin, p, dep } = own.reduce((best, next) =>
        next.origin === best.origin && share(next.dep) > share(best.dep) ? next : best,
      );
      this.add(p, { source: origin, dep, providers: [], others: [] });
    }
  }
}
