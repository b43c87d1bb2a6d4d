import { CHOICE, DIST_UPGRADE, INFARCH } from "./rule-kinds.js";
import type { RuleMaking } from "./rule-making.js";

/** Makes the weak rules that prefer updating an installed package to adding an unrelated provider. */
class ChoiceRules {
  private readonly making: RuleMaking;
  private readonly excluded: Set<number>;
  private readonly replaced = new Map<number, number>();

  constructor(making: RuleMaking) {
    const { clauses } = making;
    this.making = making;
    const policyRules = [...making.rules.ofKind(INFARCH), ...making.rules.ofKind(DIST_UPGRADE)];
    this.excluded = new Set(policyRules.filter((rule) => clauses.size(rule) === 1).map((rule) => -clauses.first(rule)));
  }

  /** The providers of a requirement that are installed or replace an installed package, if narrowing to them helps. */
  narrow(rule: number): number[] | undefined {
    const { clauses, replacements } = this.making;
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
    if (this.making.context.store.isInstalled(p)) return p;
    const old = this.replaced.get(p) ?? this.making.replacements.firstReplaced(p);
    this.replaced.set(p, old);
    return old;
  }

  private membersOfUpdate(installed: number): number[] {
    const { clauses, installedRules } = this.making;
    return clauses.list(installedRules.update.get(installed) ?? 0);
  }

  /** Whether insisting on `provider` would keep `old` from its best update, which does not meet the requirement. */
  private holdsBack(requirer: number, old: number, provider: number, members: ReadonlySet<number>): boolean {
    const { context, request, ranking } = this.making;
    const { store } = context;
    const { name, evr } = store.solvables;
    if (store.isInstalled(requirer) && !request.marked.has(requirer)) return false;
    const isDowngrade = name[old] === name[provider] && store.compareEvr(evr[old], evr[provider]) > 0;
    if (!request.marked.has(old) && !isDowngrade) return false;
    const update = this.membersOfUpdate(old);
    return update.length > 0 && !ranking.rank(update).some((p) => members.has(p));
  }
}

/** For a requirement with related and independent providers, a weak copy that has only the related ones. */
export function addChoiceRules(making: RuleMaking): void {
  const { clauses } = making;
  if (making.context.installed.length === 0) return;
  const choices = new ChoiceRules(making);
  let previous = "";
  for (let rule = 1; rule < making.rules.packageEnd; rule++) {
    const related = clauses.size(rule) > 2 ? choices.narrow(rule) : undefined;
    const literals = related && [...clauses.list(rule).filter((literal) => literal < 0), ...related];
    if (!literals || literals.join() === previous) continue;
    previous = literals.join();
    clauses.makeWeak(making.rules.addNarrowed(CHOICE, rule, literals));
  }
}

/** The providers that a choice rule left out of its requirement. */
export function leftOut({ clauses, rules }: Pick<RuleMaking, "clauses" | "rules">, choice: number): number[] {
  const kept = new Set(clauses.list(choice));
  return clauses.list(rules.narrowedBy(choice)).filter((literal) => literal > 0 && !kept.has(literal));
}
