import type { Solvable } from "@solvkit/core";
import { groupBy } from "@solvkit/core/internal";
import type { Plan } from "../plan/plan.js";
import { dominatorsOf } from "./dominators.js";
import type { DependencyEdge } from "./edges.js";

/** What would leave a plan with one of its packages: itself, and the new packages that only it keeps. */
export interface Footprint {
  /** In bytes. */
  readonly installSize: number;
  readonly packages: number;
}

/** A new package's place in the tree of what keeps what. */
export interface Keeping {
  readonly footprint: Footprint;
  /** The nearest package that every chain to it passes through. */
  readonly keeper: Solvable | undefined;
}

export function installSizeOf(solvable: Solvable): number {
  return solvable.lookupNum("solvable:installsize") ?? 0;
}

/** The new packages that are there for their own sake: asked for, or in the place of an installed one. */
export function startsOf(plan: Plan): Solvable[] {
  return [...plan.requested, ...plan.steps.filter(({ replaces }) => replaces.length > 0).map((step) => step.package)];
}

/** What keeps each new package of a plan, along the `edges` of its graph. */
export function keepingOf(plan: Plan, edges: readonly DependencyEdge[]): Map<Solvable, Keeping> {
  const added = plan.steps.filter(({ action }) => action !== "erase").map((step) => step.package);
  const positions = new Map(added.map((solvable, position) => [solvable, position]));
  const positionsOf = (solvables: readonly Solvable[]) =>
    solvables.flatMap((solvable) => positions.get(solvable) ?? []);
  const outgoing = groupBy(edges, ({ from }) => from);
  const successors = added.map((solvable) => positionsOf(outgoing.get(solvable)?.map(({ to }) => to) ?? []));

  const starts = positionsOf(startsOf(plan));
  const reached = new Set<number>();
  const reach = (pending: number[]): void => {
    for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
      if (!reached.has(node)) pending.push(...successors[node]);
      reached.add(node);
    }
  };
  reach([...starts]);
  // The rest is there for the installed system. Dependents are installed last, so they are tried first.
  for (let node = added.length - 1; node >= 0; node--) {
    if (reached.has(node)) continue;
    starts.push(node);
    reach([node]);
  }

  const { parents, order } = dominatorsOf([...successors, starts], added.length);
  const footprints = added.map((solvable) => ({ installSize: installSizeOf(solvable), packages: 1 }));
  for (const node of order.filter((node) => parents[node] < added.length)) {
    footprints[parents[node]].installSize += footprints[node].installSize;
    footprints[parents[node]].packages += footprints[node].packages;
  }
  return new Map(added.map((solvable, at) => [solvable, { footprint: footprints[at], keeper: added.at(parents[at]) }]));
}
