import type { Dep, Solvable } from "@solvkit/core";
import { groupBy } from "@solvkit/core/internal";
import type { PageData, PageLink, PagePackage } from "@solvkit/page";
import { ChainFinder } from "../explain/why.js";
import type { DependencyEdge, EdgeFinder } from "../graph/edges.js";
import { installSizeOf, keepingOf, startsOf } from "../graph/footprints.js";
import type { Plan } from "../plan/plan.js";

function needsSeveral({ relation }: Dep): boolean {
  return relation !== undefined && (relation.operator === "and" || [relation.left, relation.right].some(needsSeveral));
}

/** What `starts` cannot do without. A choice is made last, and only if nothing that is there anyway meets it. */
function requiredBy(starts: readonly Solvable[], finder: EdgeFinder): Set<Solvable> {
  const required = new Set<Solvable>();
  const pending = [...starts];
  const choices: Solvable[][] = [];
  for (let next = 0; pending.length > 0 || next < choices.length; ) {
    const solvable = pending.pop();
    if (solvable === undefined) {
      const providers = choices[next++];
      if (!providers.some((provider) => required.has(provider))) pending.push(providers[0]);
    } else if (!required.has(solvable)) {
      required.add(solvable);
      for (const [dep, edges] of groupBy(finder.edgesOf(solvable, "requires"), (edge) => edge.dep)) {
        const providers = edges.map(({ to }) => to);
        if (providers.length === 1 || needsSeveral(dep)) pending.push(...providers);
        else choices.push(providers);
      }
    }
  }
  return required;
}

function titleOf(plan: Plan): string {
  const names = plan.requested.map(({ name }) => name);
  if (names.length === 0) return "Changes to the system";
  return `Install ${names.slice(0, 4).join(", ")}${names.length > 4 ? ` and ${names.length - 4} more` : ""}`;
}

/** A plan as the page shows it. */
export function planPage(plan: Plan): PageData {
  const { edges } = plan.graph();
  const keeping = keepingOf(plan, edges);
  const chains = new ChainFinder(plan);
  const incoming = groupBy(edges, ({ to }) => to);
  const requested = new Set(plan.requested);
  const unexplained = [...keeping.keys()].filter((solvable) => chains.lastLinkTo(solvable) === undefined);
  const required = requiredBy([...startsOf(plan), ...unexplained, ...plan.transaction.keptSolvables()], chains.edges);
  const positions = new Map(plan.steps.map((step, position) => [step.package, position]));
  const linkOf = ({ from, kind, dep }: DependencyEdge): PageLink => ({
    from: positions.get(from) ?? from.name,
    kind,
    dep: String(dep),
  });
  const roleOf = (solvable: Solvable): PagePackage["role"] => {
    if (!keeping.has(solvable)) return "erased";
    return requested.has(solvable) ? "requested" : required.has(solvable) ? "required" : "weak";
  };
  const packages = plan.steps.map(({ action, package: solvable, replaces }): PagePackage => {
    const { footprint, keeper } = keeping.get(solvable) ?? {};
    const via = chains.lastLinkTo(solvable);
    return {
      name: solvable.name,
      version: solvable.evr,
      arch: solvable.arch,
      repo: String(solvable.repo),
      action,
      summary: solvable.lookupTranslated("solvable:summary"),
      license: solvable.lookupIdArray("solvable:license").join(", ") || solvable.lookupStr("solvable:license"),
      replaces: replaces.map(({ name, evr }) => `${name} ${evr}`),
      size: installSizeOf(solvable),
      downloadSize: (footprint && solvable.lookupNum("solvable:downloadsize")) ?? 0,
      total: footprint?.installSize ?? installSizeOf(solvable),
      count: footprint?.packages ?? 1,
      keeper: keeper && positions.get(keeper),
      role: roleOf(solvable),
      via: via && linkOf(via),
      neededBy: incoming.get(solvable)?.map(linkOf) ?? [],
    };
  });
  const { downloadSize, installSizeChange, notes } = plan;
  return { kind: "plan", title: titleOf(plan), notes, packages, downloadSize, installSizeChange };
}
