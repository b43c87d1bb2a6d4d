import type { SolveContext } from "../context.js";
import { poolFacts } from "../pool-facts.js";
import { addArchRules } from "./arch-rules.js";
import { addBestRules } from "./best-rules.js";
import { addChoiceRules } from "./choice-rules.js";
import { addBarRules, addBlacklistRules, addDistUpgradeRules, addStrictPriorityRules } from "./exclusion-rules.js";
import type { Reach } from "./reach.js";
import type { RuleMaking } from "./rule-making.js";
import { addTrimmedRecommends } from "./weakened-rules.js";
import { addYumobsRules } from "./yumobs-rules.js";

/** Whether architecture rules can arise. Debian's architectures are not ranked: Multi-Arch says which may mix. */
export function checksArch({ store, index, flags }: SolveContext): boolean {
  return !flags.noInfarchCheck && index.multiArch === undefined && poolFacts(store).hasInferiorArch;
}

/** The reached packages that provide their own name, grouped by name, in the order of each name's first. */
function reachedFamilies(context: SolveContext, reach: Reach): number[][] {
  const { name } = context.store.solvables;
  const seen = new Set<number>();
  const families: number[][] = [];
  for (const p of reach.packages()) {
    if (seen.has(name[p])) continue;
    const family = context.namesakes(p).filter((q) => reach.has(q));
    if (family[0] !== p) continue;
    seen.add(name[p]);
    families.push(family);
  }
  return families;
}

/** Adds the rules that flags and jobs ask for beyond dependencies. Returns the package rules that they replace. */
export function addPolicyRules(making: RuleMaking, reach: Reach): number[] {
  const { context, request } = making;
  const { flags } = context;
  let families: number[][] | undefined;
  const forEachFamily = (add: (making: RuleMaking, family: readonly number[]) => void): void => {
    families ??= reachedFamilies(context, reach);
    for (const family of families) add(making, family);
  };
  if (checksArch(context)) forEachFamily(addArchRules);
  if (!request.distUpgrade.involved.isEmpty) forEachFamily(addDistUpgradeRules);
  addBestRules(making);
  if (flags.yumObsoletes) addYumobsRules(making);
  addBlacklistRules(making);
  addBarRules(making);
  const trimmed = flags.strongRecommends ? addTrimmedRecommends(making) : [];
  if (flags.strictRepoPriority) forEachFamily(addStrictPriorityRules);
  if (!context.guide) addChoiceRules(making);
  return trimmed;
}
