import { type Cause, PREDICATES } from "../explain/cause.js";
import { CauseTree } from "../explain/cause-tree.js";
import { Facts } from "../explain/facts.js";
import { pathToFault, summarizeCauses } from "../explain/render.js";
import { PKG } from "../rules/rule-kinds.js";
import type { Run } from "../run.js";

/** The summary of a longer chain is put together from its two ends. */
const LONGEST_TOLD_CHAIN = 12;

/** The package that another is broken through, and how many requirements lie between them. */
interface Root {
  readonly p: number;
  readonly distance: number;
}

/**
 * Why packages are ruled out, kept beyond the search that found it. Each has only its own reason, so that a chain of
 * broken packages takes room and time in step with its length.
 */
export class Blame {
  private readonly run: Run;
  /** By variable: the clause that forced it, and its place among all that were forced. */
  private readonly reasons = new Map<number, { readonly clause: number; readonly position: number }>();
  private readonly roots = new Map<number, Root>();
  private readonly faults = new Map<number, Cause | undefined>();

  constructor(run: Run) {
    this.run = run;
  }

  /** Notes the reasons of a package that is false at level 1, and of all behind it. */
  note(p: number): void {
    const { engine, clauses } = this.run;
    const open = [p];
    for (let variable = open.pop(); variable !== undefined; variable = open.pop()) {
      if (this.reasons.has(variable)) continue;
      const clause = engine.reasonOf(variable);
      this.reasons.set(variable, { clause, position: engine.positions[variable] });
      if (clause > 0) for (const literal of clauses.list(clause)) open.push(Math.abs(literal));
    }
  }

  /** The whole reason why a package is broken. */
  causesOf(p: number): readonly Cause[] {
    return this.treeOf(p, this.proofOf(p));
  }

  /** The reason in one line. */
  summaryOf(p: number): string {
    const root = this.rootOf(p);
    if (root.distance <= LONGEST_TOLD_CHAIN) return summarizeCauses(this.causesOf(p));
    return `${summarizeCauses(this.treeOf(p, [this.ruleOf(p)]))}; further down, ${this.faultOf(root.p)?.text}`;
  }

  /** The fault at the bottom, in words that are the same for all the packages that it breaks. */
  rootCauseOf(p: number): string {
    const fault = this.faultOf(this.rootOf(p).p);
    const lack = fault?.kind === "missing" ? PREDICATES.get(fault) : undefined;
    return lack === undefined ? (fault?.text ?? this.summaryOf(p)) : `a package ${lack}`;
  }

  private faultOf(p: number): Cause | undefined {
    if (!this.faults.has(p)) this.faults.set(p, pathToFault(this.causesOf(p)).at(-1));
    return this.faults.get(p);
  }

  private treeOf(p: number, proof: readonly number[]): Cause[] {
    const { run } = this;
    run.context.checkPoolUnchanged();
    return new CauseTree(run, new Facts(run, proof)).ofCandidates([p]);
  }

  /** The rules that show a package to be broken, newest first. */
  private proofOf(p: number): number[] {
    const involved = new Set([p]);
    for (const variable of involved) for (const literal of this.literalsOf(variable)) involved.add(Math.abs(literal));
    const reasons = [...involved].flatMap((variable) => this.reasons.get(variable) ?? []);
    const clauses = reasons.sort((a, b) => b.position - a.position).map(({ clause }) => clause);
    return this.run.learner.expand(clauses.filter((clause) => clause > 0));
  }

  private ruleOf(p: number): number {
    return this.reasons.get(p)?.clause ?? 0;
  }

  /** Follows requirements whose providers are all broken, to a package that is broken in itself. */
  private rootOf(start: number): Root {
    const path: number[] = [];
    let p = start;
    for (let next = this.providerOf(p); !this.roots.has(p) && next !== undefined; next = this.providerOf(p)) {
      path.push(p);
      p = next;
    }
    const end = this.roots.get(p) ?? { p, distance: 0 };
    for (const [at, link] of path.entries())
      this.roots.set(link, { p: end.p, distance: end.distance + path.length - at });
    return this.roots.get(start) ?? end;
  }

  private providerOf(p: number): number | undefined {
    const providers = this.literalsOf(p).filter((literal) => literal !== -p);
    const isRequirement = this.run.clauses.tags[this.ruleOf(p)] === PKG && providers.every((literal) => literal > 0);
    return isRequirement ? providers.at(-1) : undefined;
  }

  private literalsOf(variable: number): number[] {
    const clause = this.ruleOf(variable);
    return clause > 0 ? this.run.clauses.list(clause) : [];
  }
}
