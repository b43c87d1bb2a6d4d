import { SCORE_NOARCH, sameFamily } from "@solvkit/core/internal";
import { INFARCH } from "./rule-kinds.js";
import type { RuleMaking } from "./rule-making.js";

/**
 * Keeps out packages of a worse architecture family than the best that their name has: ¬p. Where 32-bit and 64-bit
 * packages may be installed side by side, the worse one needs a twin of its version instead: ¬p ∨ twin₁ ∨ …
 */
export function addArchRules(making: RuleMaking, family: readonly number[]): void {
  const { context, request, rules } = making;
  const { store } = context;
  const { arch, evr } = store.solvables;
  const lockStep = store.flags.implicitObsoleteUsesColors;
  const score = (p: number): number => store.archs.score(arch[p]);
  const bestOf = (packages: readonly number[]): number =>
    packages.reduce((best, p) => (score(p) > SCORE_NOARCH ? Math.min(best, score(p)) : best), Infinity);
  const installed = family.filter((p) => store.isInstalled(p));
  let best = bestOf(family.filter((p) => !store.isInstalled(p)));
  if (best === Infinity && lockStep) best = bestOf(installed);
  if (best === Infinity) return;
  const isGood = (p: number): boolean => score(p) === SCORE_NOARCH || sameFamily(score(p), best);
  const twinsOf = (p: number): number[] =>
    context.namesakes(p).filter((q) => evr[q] === evr[p] && arch[q] !== arch[p] && isGood(q));
  const exempting = installed.filter(
    (p) => !isGood(p) && !request.distUpgrade.involved.has(p) && !(lockStep && score(p) !== 0 && twinsOf(p).length > 0),
  );
  for (const p of family) {
    if (isGood(p)) continue;
    const twins = lockStep ? twinsOf(p) : [];
    const isExempt = store.isInstalled(p)
      ? !twins.some((twin) => store.isInstalled(twin))
      : exempting.some((q) => arch[q] === arch[p] || (score(q) !== 0 && sameFamily(score(q), score(p))));
    if (!isExempt) rules.add(INFARCH, [-p, ...twins]);
  }
}
