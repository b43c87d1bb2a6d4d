import type { Run } from "../run.js";
import { CHOICE, DIST_UPGRADE, INFARCH } from "./rule-kinds.js";

/** Makes the weak rules that prefer updating an installed package to adding an unrelated provider. */
class ChoiceRules {
  private readonly run: Run;
  private readonly excluded: Set<number>;
  private readonly replaced = new Map<number, number>();

  constructor(run: Run) {
    const { clauses } = run;
    this.run = run;
    const policyRules = [...run.rulesOf(INFARCH), ...run.rulesOf(DIST_UPGRADE)];
    this.excluded = new Set(policyRules.filter((rule) => clauses.size(rule) === 1).map((rule) => -clauses.first(rule)));
  }

  /** The providers of a requirement that are installed or replace an installed package, if narrowing to them helps. */
  narrow(rule: number): number[] | undefined {
    const { clauses, replacements } = this.run;
    const providers = clauses.list(rule).filter((literal) => literal > 0);
    if (!providers.some((p) => this.replacedBy(p) === 0)) return undefined;
    const members = new Set(providers);
    const related = providers.filter((p) => {
      const old = this.replacedBy(p);
      if (old !== p && (old === 0 || this.excluded.has(p) || replacements.illegalChanges(old, p).length > 0))
        return false;
      return !this.holdsBack(-clauses.first(rule), old, p, members);
    });
    const isMetAnyway = related.every((p) => this.membersOfUpdate(this.replacedBy(p)).every((q) => members.has(q)));
    return isMetAnyway ? undefined : related;
  }

  /** The installed package that `p` is or would replace, or 0. */
  private replacedBy(p: number): number {
    if (this.run.context.store.isInstalled(p)) return p;
    const old = this.replaced.get(p) ?? this.run.replacements.firstReplaced(p);
    this.replaced.set(p, old);
    return old;
  }

  private membersOfUpdate(installed: number): number[] {
    const { clauses, installedRules } = this.run;
    return clauses.list(installedRules.update.get(installed) ?? 0);
  }

  /** Whether insisting on `provider` would keep `old` from its best update, which does not meet the requirement. */
  private holdsBack(requirer: number, old: number, provider: number, members: ReadonlySet<number>): boolean {
    const { context, request, ranking } = this.run;
    const { store } = context;
    const { name, evr } = store.solvables;
    if (store.isInstalled(requirer) && !request.marked.has(requirer)) return false;
    const isDowngrade = name[old] === name[provider] && store.compareEvr(evr[old], evr[provider]) > 0;
    if (!request.marked.has(old) && !isDowngrade) return false;
    const update = this.membersOfUpdate(old);
    const holdsBack = update.length > 0 && !ranking.rank(update).some((p) => members.has(p));
    if (holdsBack && !request.marked.has(old))
      context.monitor.logSince("0.7.25")?.(`downgrade left out of a choice rule: ${context.spell([provider])}`);
    return holdsBack;
  }
}

/** For a requirement with related and independent providers, a weak copy that has only the related ones. */
export function addChoiceRules(run: Run): void {
  const { clauses } = run;
  if (run.context.installed.length === 0) return;
  const choices = new ChoiceRules(run);
  let previous = "";
  for (let rule = 1; rule < run.packageRulesEnd; rule++) {
    const related = clauses.size(rule) > 2 ? choices.narrow(rule) : undefined;
    const literals = related && [...clauses.list(rule).filter((literal) => literal < 0), ...related];
    if (!literals || literals.join() === previous) continue;
    previous = literals.join();
    clauses.makeWeak(clauses.add(literals, CHOICE, rule));
  }
}

/** The providers that a choice rule left out of its requirement. */
export function leftOut({ clauses }: Run, choice: number): number[] {
  const kept = new Set(clauses.list(choice));
  return clauses.list(clauses.notes[choice]).filter((literal) => literal > 0 && !kept.has(literal));
}

/** Drops a choice rule, and all others whose requirement has one of the providers that it left out. */
export function dropChoiceRule(run: Run, choice: number): void {
  const { clauses } = run;
  const freed = new Set(leftOut(run, choice));
  clauses.setEnabled(choice, false);
  for (const other of run.rulesOf(CHOICE)) {
    if (clauses.list(clauses.notes[other]).some((literal) => freed.has(literal))) clauses.setEnabled(other, false);
  }
}
