import type { Pool, Solvable } from "@solvkit/core";
import {
  EDGE_CONFLICTS,
  EDGE_OLD_PREREQUIRES,
  EDGE_OLD_REQUIRES,
  EDGE_PREREQUIRED_BY,
  EDGE_PREREQUIRES,
  EDGE_RECOMMENDS,
  EDGE_REQUIRED_BY,
  EDGE_REQUIRES,
  EDGE_SUGGESTS,
  KIND_MASK,
} from "./edge-kinds.js";
import type { WaitGraph } from "./wait-graph.js";

/** `harmless`: no requirement of a new package was given up. `critical`: one was, and the cycle has a pre-requires. */
export type CycleSeverity = "harmless" | "normal" | "critical";

/**
 * Why a step waits. The first four are dependencies of a new package. With `requiredBy` an outgoing provider outlasts
 * its outgoing user, and with `oldRequires` an outgoing package waits for a new provider. `conflicts` includes Breaks
 * and triggers.
 */
export type EdgeReason =
  | "preRequires"
  | "requires"
  | "recommends"
  | "suggests"
  | "preRequiredBy"
  | "requiredBy"
  | "oldPreRequires"
  | "oldRequires"
  | "conflicts";

/** `from` should come after `to`. A replaced package is stood for by its replacers. */
export interface OrderEdge {
  readonly from: Solvable;
  readonly to: Solvable;
  readonly reasons: readonly EdgeReason[];
  /** The reasons as libsolv's bit mask. */
  readonly value: number;
  /** Whether the edge was given up to break a cycle. */
  readonly broken: boolean;
}

/** Steps that wait for one another. Each waits for the next; the edge from the last to the first was broken. */
export interface OrderCycle {
  readonly severity: CycleSeverity;
  readonly solvables: readonly Solvable[];
}

/** What an order rests on. */
export interface OrderGraph {
  /** All edges, or those on which one step waits, in the order they were found. */
  edges(from?: Solvable): OrderEdge[];
  /** One cycle for each broken edge. */
  cycles(): OrderCycle[];
}

/** An {@link OrderCycle} of elements. */
export interface Cycle {
  readonly severity: CycleSeverity;
  readonly members: readonly number[];
}

/** The elements in order, and the cycles that were broken for it. */
export interface Ordering {
  readonly sequence: readonly number[];
  cycles(): readonly Cycle[];
}

const REASONS: readonly (readonly [EdgeReason, number])[] = [
  ["preRequires", EDGE_PREREQUIRES],
  ["requires", EDGE_REQUIRES],
  ["recommends", EDGE_RECOMMENDS],
  ["suggests", EDGE_SUGGESTS],
  ["preRequiredBy", EDGE_PREREQUIRED_BY],
  ["requiredBy", EDGE_REQUIRED_BY],
  ["oldPreRequires", EDGE_OLD_PREREQUIRES],
  ["oldRequires", EDGE_OLD_REQUIRES],
  ["conflicts", EDGE_CONFLICTS],
];

/** The public view of an ordering. Nothing is computed until it is asked for. */
export function orderGraphOf(
  pool: Pool,
  elements: readonly number[],
  graph: WaitGraph,
  ordering: Ordering,
): OrderGraph {
  const solvableOf = (element: number): Solvable => pool.solvable(elements[element]);
  let cycles: readonly Cycle[] | undefined;
  let edges: Map<Solvable, OrderEdge[]> | undefined;
  const allCycles = (): readonly Cycle[] => {
    cycles ??= ordering.cycles();
    return cycles;
  };
  const groupEdges = (): Map<Solvable, OrderEdge[]> => {
    const { from, to, kind, end } = graph.merged();
    const broken = new Set(allCycles().map(({ members }) => `${members.at(-1)} ${members[0]}`));
    const groups = new Map(elements.map((p): [Solvable, OrderEdge[]] => [pool.solvable(p), []]));
    for (let edge = 1; edge < end; edge++) {
      const value = kind[edge] & KIND_MASK;
      groups.get(solvableOf(from[edge]))?.push({
        from: solvableOf(from[edge]),
        to: solvableOf(to[edge]),
        reasons: REASONS.filter(([, bit]) => value & bit).map(([reason]) => reason),
        value,
        broken: broken.has(`${from[edge]} ${to[edge]}`),
      });
    }
    return groups;
  };
  return {
    edges(from) {
      edges ??= groupEdges();
      return from ? [...(edges.get(from) ?? [])] : [...edges.values()].flat();
    },
    cycles: () => allCycles().map(({ severity, members }) => ({ severity, solvables: members.map(solvableOf) })),
  };
}
