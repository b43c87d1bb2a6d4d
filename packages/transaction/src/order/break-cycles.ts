import { EDGE_PREREQUIRED_BY, EDGE_PREREQUIRES, EDGE_REQUIRED_BY, EDGE_REQUIRES } from "./edge-kinds.js";
import type { Cycle } from "./order-graph.js";
import type { WaitGraph } from "./wait-graph.js";

const ON_PATH = 1;
const FINISHED = 2;
const BETWEEN_OUTGOING = EDGE_REQUIRED_BY | EDGE_PREREQUIRED_BY;

/** An edge between outgoing packages counts as one from an outgoing to a new package. */
function strengthOf(kind: number): number {
  return (kind & ~BETWEEN_OUTGOING) | ((kind & BETWEEN_OUTGOING) >> 2);
}

/** Takes the weakest edge out of a cycle, given as the edges from its entry round to it again. */
function breakCycle(graph: WaitGraph, edges: readonly number[], hasScripts: (element: number) => boolean): Cycle {
  const { from, to, kind } = graph;
  const strengths = edges.map((edge) => strengthOf(kind[edge]));
  const requirerHasScripts = (edge: number): boolean =>
    ((kind[edge] & BETWEEN_OUTGOING) !== 0 && hasScripts(to[edge])) ||
    ((kind[edge] & ~BETWEEN_OUTGOING) !== 0 && hasScripts(from[edge]));
  let weakest = 0;
  for (let at = 1; at < edges.length; at++) {
    const order = strengths[at] - strengths[weakest];
    if (order < 0 || (order === 0 && requirerHasScripts(edges[weakest]) && !requirerHasScripts(edges[at])))
      weakest = at;
  }
  kind[edges[weakest]] = 0;
  const isCritical = strengths.some((strength) => strength >= EDGE_PREREQUIRES);
  return {
    members: [...edges.slice(weakest), ...edges.slice(0, weakest)].map((edge) => to[edge]),
    severity: strengths[weakest] < EDGE_REQUIRES ? "harmless" : isCritical ? "critical" : "normal",
  };
}

/** Searches depth-first and breaks each cycle as it is met. A broken edge is left with the kind 0. */
export function breakCycles(graph: WaitGraph, hasScripts: (element: number) => boolean): Cycle[] {
  const { next, to, kind } = graph;
  const state = new Uint8Array(graph.size);
  const current = new Int32Array(graph.size);
  const cycles: Cycle[] = [];
  const path: number[] = [];
  for (let root = 0; root < graph.size; root++) {
    if (state[root] === 0) path.push(root);
    while (path.length > 0) {
      const element = path[path.length - 1];
      let edge = state[element] === ON_PATH ? current[element] : graph.first[element];
      while (edge !== 0 && (kind[edge] === 0 || state[to[edge]] === FINISHED)) edge = next[edge];
      current[element] = edge;
      state[element] = edge === 0 ? FINISHED : ON_PATH;
      if (edge === 0) path.pop();
      else if (state[to[edge]] === 0) path.push(to[edge]);
      else {
        const members = path.splice(path.lastIndexOf(to[edge]));
        const edges = members.map((member) => current[member]);
        cycles.push(breakCycle(graph, edges, hasScripts));
        for (const member of members) state[member] = 0;
        path.push(members[0]);
      }
    }
  }
  return cycles;
}
