import { ENHANCES, OBSOLETES, RECOMMENDS, SUGGESTS, SUPPLEMENTS } from "@solvkit/core/internal";
import { isRich, toCnf } from "../deps/rich.js";
import { poolFacts } from "../pool-facts.js";
import { JOB } from "../rules/rule-kinds.js";
import type { Run } from "../run.js";
import type { Search } from "../search/search.js";

/** The excluded packages that nothing but an erase or lock job keeps out. */
function excludedByJobOnly(run: Run): Set<number> {
  const { clauses, engine } = run;
  const isJobExclusion = (rule: number): boolean =>
    clauses.tags[rule] === JOB && clauses.size(rule) === 1 && clauses.first(rule) < 0;
  const packages = new Set(
    run.rules
      .ofKind(JOB)
      .filter(isJobExclusion)
      .map((rule) => -clauses.first(rule)),
  );
  for (const p of packages)
    if (engine.values[p] >= 0 || !isJobExclusion(Math.max(0, engine.reasonOf(p)))) packages.delete(p);
  for (let size = -1; size !== packages.size && packages.size > 0; ) {
    size = packages.size;
    for (let rule = 1; rule < run.rules.end; rule++) {
      if (!clauses.isEnabled(rule) || isJobExclusion(rule)) continue;
      const open = clauses.list(rule).filter((literal) => packages.has(Math.abs(literal)) || !engine.isFalse(literal));
      if (open.length === 1) packages.delete(-open[0]);
    }
  }
  return packages;
}

/** The packages that the answer recommends or suggests, narrowed to the best of each name. */
export function weakList(
  { run, reasons }: Search,
  kind: "recommended" | "suggested",
  excludeSelected: boolean,
): number[] {
  const { context, engine, ranking, request } = run;
  const { store, index } = context;
  const { values } = engine;
  const facts = poolFacts(store);
  const [forward, backward, owners] =
    kind === "recommended" ? [RECOMMENDS, SUPPLEMENTS, facts.supplementing] : [SUGGESTS, ENHANCES, facts.enhancing];
  const chosen = [...engine.trail.subarray(0, engine.trailLength)].filter((p) => p > 0);
  const named = new Set(owners.filter((p) => store.isInstallable(p) && ranking.fulfilment.anyHolds(p, backward)));
  const obsoleted = new Set<number>();
  for (const p of chosen) {
    if (kind === "recommended" && engine.reasonOf(p) === 0 && reasons[values[p]] === "weakDep") named.add(p);
    for (const dep of store.solvables.depList(p, forward)) {
      for (const clause of isRich(store, dep) ? toCnf(store, dep) : [index.list(dep)]) {
        if (clause.some((q) => q < 0 && values[-q] <= 0)) continue;
        const isMet = clause.some((q) => q > 0 && values[q] > 0);
        for (const q of clause) if (q > 1 && (!isMet || values[q] > 0)) named.add(q);
      }
    }
    if (!store.isInstalled(p) || request.multiversion.has(p)) continue;
    for (const dep of store.solvables.depList(p, OBSOLETES)) for (const q of index.list(dep)) obsoleted.add(q);
  }
  const reprieved = excludedByJobOnly(run);
  const isListed = (p: number): boolean =>
    !obsoleted.has(p) && (values[p] > 0 ? !excludeSelected : values[p] === 0 || reprieved.has(p));
  return ranking.bestOfEachName([...named].filter(isListed).sort((a, b) => a - b));
}
