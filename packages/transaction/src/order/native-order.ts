import { ComponentFinder } from "./components.js";
import {
  EDGE_CONFLICTS,
  EDGE_PREREQUIRED_BY,
  EDGE_PREREQUIRES,
  EDGE_RECOMMENDS,
  EDGE_REQUIRED_BY,
  EDGE_REQUIRES,
  MARK_BREAKS,
  MARK_CHOICE,
} from "./edge-kinds.js";
import type { Cycle, Ordering } from "./order-graph.js";
import type { WaitGraph } from "./wait-graph.js";

/**
 * What it costs dpkg to go against an edge, from nothing to refusal. It can deconfigure what a package breaks and
 * configure a cycle of Depends together, but it unpacks nothing against a Conflicts or a Pre-Depends.
 */
const RANK = {
  recommends: 0,
  oldRequires: 1,
  requiredBy: 2,
  breaks: 3,
  choice: 4,
  requires: 5,
  conflicts: 6,
  preChoice: 7,
  preRequires: 8,
} as const;

function rankOf(kind: number): number {
  if (kind & EDGE_PREREQUIRES) return kind & MARK_CHOICE ? RANK.preChoice : RANK.preRequires;
  if (kind & EDGE_REQUIRES) return kind & MARK_CHOICE ? RANK.choice : RANK.requires;
  if (kind & EDGE_CONFLICTS) return kind & MARK_BREAKS ? RANK.breaks : RANK.conflicts;
  if (kind & (EDGE_REQUIRED_BY | EDGE_PREREQUIRED_BY)) return RANK.requiredBy;
  return kind & EDGE_RECOMMENDS ? RANK.recommends : RANK.oldRequires;
}

/** The shortest cycle through a broken edge that has no weaker edge. */
function cycleThrough(graph: WaitGraph, broken: number): Cycle {
  const { next, from, to, kind } = graph;
  const rank = rankOf(kind[broken]);
  const reachedBy = new Map([[to[broken], broken]]);
  for (const element of reachedBy.keys()) {
    if (reachedBy.has(from[broken])) break;
    for (let edge = graph.first[element]; edge !== 0; edge = next[edge]) {
      if (rankOf(kind[edge]) >= rank && !reachedBy.has(to[edge])) reachedBy.set(to[edge], edge);
    }
  }
  const edges: number[] = [];
  do edges.push(reachedBy.get(from[edges.at(-1) ?? broken]) ?? broken);
  while (edges.at(-1) !== broken);
  const isCritical = edges.some((edge) => rankOf(kind[edge]) >= RANK.preChoice);
  return {
    members: edges.reverse().map((edge) => to[edge]),
    severity: rank < RANK.choice ? "harmless" : isCritical ? "critical" : "normal",
  };
}

function cyclesOf(graph: WaitGraph, sequence: readonly number[]): Cycle[] {
  const { from, to, kind } = graph;
  const place = new Int32Array(graph.size);
  for (const [at, element] of sequence.entries()) place[element] = at;
  const strongest = new Map<number, number>();
  for (let edge = 1; edge < graph.end; edge++) {
    if (place[from[edge]] > place[to[edge]]) continue;
    const pair = from[edge] * graph.size + to[edge];
    const known = strongest.get(pair);
    if (known === undefined || rankOf(kind[edge]) > rankOf(kind[known])) strongest.set(pair, edge);
  }
  return [...strongest.values()].map((edge) => cycleThrough(graph, edge));
}

/**
 * Sorts the strongly connected components, then each one again without its weakest rank of edges. So an edge is broken
 * only in a cycle of edges that are at least as strong, and whatever waits for part of a cycle follows all of it.
 */
export function nativeOrder(graph: WaitGraph): Ordering {
  const finder = new ComponentFinder(graph);
  const kind = graph.kind;
  const sequence: number[] = [];
  let weakest = 0;
  const follows = (edge: number): boolean => rankOf(kind[edge]) >= weakest;
  const sort = (members: readonly number[], rank: number): void => {
    weakest = rank;
    const { elements, ends } = finder.find(members, rank === 0 ? undefined : follows);
    for (let component = 0, start = 0; component < ends.length; start = ends[component++]) {
      const end = ends[component];
      if (end - start > 1 && rank < RANK.preRequires) sort(elements.slice(start, end), rank + 1);
      else for (let at = start; at < end; at++) sequence.push(elements[at]);
    }
  };
  sort([...graph.first.keys()], 0);
  return { sequence, cycles: () => cyclesOf(graph, sequence) };
}
