import type { Solvable } from "@solvkit/core";
import { groupBy } from "@solvkit/core/internal";
import { referenceTo } from "../reference.js";
import { type DependencyEdge, EdgeFinder, type EdgeKind } from "./edges.js";

/** The packages that one needs, and those that it only brings in. Both are sorted lists of `name-evr.arch`. */
export interface Dependencies {
  readonly dependencies: readonly string[];
  readonly weakDependencies: readonly string[];
}

/** The function that tells the dependencies between `members`, in a system that holds `present`. */
export function dependenciesAmong(
  members: readonly Solvable[],
  present: readonly Solvable[],
): (solvable: Solvable) => Dependencies {
  const finder = new EdgeFinder(present);
  const inside = new Set(members);
  const edges = (solvable: Solvable, kind: EdgeKind): DependencyEdge[] =>
    finder.edgesOf(solvable, kind).filter(({ from, to }) => inside.has(from) && inside.has(to));
  const supplements = groupBy(
    members.flatMap((solvable) => edges(solvable, "supplementedBy")),
    ({ from }) => from,
  );
  const targets = (list: readonly DependencyEdge[]): Set<string> =>
    new Set(list.map(({ to }) => referenceTo(to)).sort());
  return (solvable) => {
    const needed = targets(edges(solvable, "requires"));
    const weak = targets([...edges(solvable, "recommends"), ...(supplements.get(solvable) ?? [])]);
    return { dependencies: [...needed], weakDependencies: [...weak].filter((to) => !needed.has(to)) };
  };
}
