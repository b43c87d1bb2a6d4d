import { findLink } from "@solvkit/core/internal";
import { FEATURE, UPDATE } from "./rule-kinds.js";
import type { RuleMaking } from "./rule-making.js";

/** The literals of the rules for one installed package. */
interface Options {
  readonly p: number;
  readonly feature?: readonly number[];
  readonly update?: readonly number[];
}

/**
 * What may become of each installed package p. Its update rule is p ∨ r₁ ∨ … ∨ rₙ over the replacements that the flags
 * allow. Its feature rule has all replacements; it exists only if that is more, and starts out disabled.
 */
export class InstalledRules {
  readonly update: Map<number, number> = new Map();
  readonly feature: Map<number, number> = new Map();
  /** For a marked package with multiversion candidates: all its candidates, of which the best goes beside it. */
  readonly sideBySide: Map<number, readonly number[]> = new Map();
  /** Installed packages that nothing can replace. */
  readonly orphans: number[] = [];
  private readonly making: Omit<RuleMaking, "installedRules">;

  constructor(making: Omit<RuleMaking, "installedRules">) {
    const { rules, context } = making;
    this.making = making;
    const all = context.installed.map((p) => this.optionsOf(p));
    for (const { p, feature, update } of all) {
      if (!feature || !update || (feature.length === update.length && feature.every((q, at) => q === update[at])))
        continue;
      this.feature.set(p, rules.addInstalled(FEATURE, p, feature));
    }
    for (const { p, update } of all) {
      // A package without an update rule leaves an empty one, which binds nothing, in the list.
      const rule = rules.addInstalled(UPDATE, p, update ?? []);
      if (update) this.update.set(p, rule);
    }
  }

  /** The feature rule, or else the update rule; 0 for neither. */
  widest(p: number): number {
    return this.feature.get(p) ?? this.update.get(p) ?? 0;
  }

  private optionsOf(p: number): Options {
    const { context, request, replacements } = this.making;
    const { store } = context;
    const { distUpgrade } = request;
    if (!context.hasPrefix(p, "product:") && findLink(store, p)?.real.length) return { p };
    if (context.guide?.isFree(p) && !store.isDisabled(p)) return { p };
    const candidates = replacements.candidates(p);
    const mustGo = distUpgrade.involved.has(p) && !distUpgrade.mayKeep(p);
    const staysAsOrphan = context.flags.keepOrphans && !request.dropOrphaned.has(p);
    if (mustGo && candidates.every((q) => store.isInstalled(q) && !distUpgrade.mayKeep(q))) {
      this.orphans.push(p);
      return { p, update: staysAsOrphan ? [p] : undefined };
    }
    if (candidates.length === 0 && !distUpgrade.involved.everything) this.orphans.push(p);
    const feature = [p, ...candidates];
    if (store.isDisabled(p)) return { p, feature, update: [p] };
    const legal = replacements.legalCandidates(p);
    const replacing = legal.filter((q) => this.replaces(q, p));
    if (replacing.length === legal.length) return { p, feature, update: [p, ...legal] };
    if (mustGo && replacing.every((q) => store.isInstalled(q) && !distUpgrade.mayKeep(q))) {
      this.orphans.push(p);
      this.sideBySide.set(p, legal);
      return { p, feature, update: staysAsOrphan ? [p] : [p, ...legal] };
    }
    if (request.marked.has(p)) this.sideBySide.set(p, legal);
    return { p, feature, update: [p, ...replacing] };
  }

  /** A multiversion package goes beside the installed one, unless it is the same build or its obsoletes count. */
  private replaces(candidate: number, p: number): boolean {
    const { context, request } = this.making;
    const { name, evr, arch } = context.store.solvables;
    if (!request.multiversion.has(candidate)) return true;
    if (name[candidate] !== name[p]) return context.flags.keepExplicitObsoletes;
    return evr[candidate] === evr[p] && arch[candidate] === arch[p];
  }
}
