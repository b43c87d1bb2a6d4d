import type { Cycle } from "./order-graph.js";

/** The edges that still hold, from both ends. */
export interface Waits {
  readonly waitsFor: readonly Set<number>[];
  readonly awaitedBy: readonly Set<number>[];
}

/** The members, and all that the links lead to from them within their component. */
function reach(members: readonly number[], links: readonly Set<number>[], componentOf: Int32Array): Set<number> {
  const reached = new Set(members);
  const component = componentOf[members[0]];
  for (const element of reached)
    for (const other of links[element]) if (componentOf[other] === component) reached.add(other);
  return reached;
}

/**
 * Adds the edges that keep each broken cycle together: outsiders wait for its last member, and its first member waits
 * for all that the others wait for. An edge that would close a new cycle is left out. Such a cycle cannot leave the
 * strongly connected component that the graph had before any edge was broken, so the search for it does not either.
 */
export function chainCycles({ waitsFor, awaitedBy }: Waits, cycles: readonly Cycle[], componentOf: Int32Array): void {
  const pair = (from: number, to: number): number => from * componentOf.length + to;
  const broken = new Set(cycles.map(({ members }) => pair(members[members.length - 1], members[0])));
  const addEdge = (from: number, to: number): void => {
    // A broken edge stays broken.
    if (broken.has(pair(from, to))) return;
    waitsFor[from].add(to);
    awaitedBy[to].add(from);
  };
  const isHarmless = (cycle: Cycle): number => Number(cycle.severity === "harmless");
  for (const { members } of cycles.toReversed().sort((a, b) => isHarmless(a) - isHarmless(b))) {
    const last = members[0];
    const first = members[members.length - 1];
    const earlier = reach(members, waitsFor, componentOf);
    for (const member of members.slice(1)) {
      for (const outsider of awaitedBy[member]) if (!earlier.has(outsider)) addEdge(outsider, last);
    }
    const later = reach(members, awaitedBy, componentOf);
    for (const member of members.slice(0, -1)) {
      for (const outsider of waitsFor[member]) if (!later.has(outsider)) addEdge(first, outsider);
    }
  }
}
