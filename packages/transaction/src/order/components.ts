import type { WaitGraph } from "./wait-graph.js";

const DONE = 0x7fffffff;

/** Elements laid end to end: component `c` runs up to `ends[c]`. Each follows the components that it waits for. */
export interface Components {
  readonly elements: number[];
  readonly ends: number[];
}

/** Finds strongly connected components by Tarjan's method, with stacks of its own. */
export class ComponentFinder {
  private readonly graph: WaitGraph;
  /** By element: 0 if it is to be searched, its visiting number while its component is open, otherwise DONE. */
  private readonly visit: Int32Array;
  private readonly lowest: Int32Array;
  private readonly nextEdge: Int32Array;

  constructor(graph: WaitGraph) {
    this.graph = graph;
    this.visit = new Int32Array(graph.size).fill(DONE);
    this.lowest = new Int32Array(graph.size);
    this.nextEdge = new Int32Array(graph.size);
  }

  /**
   * The components among `members`, over all edges or those that `follows` accepts. Within one, elements are in the order the
   * search left them, which honours every edge but those that close a cycle.
   */
  find(members: readonly number[], follows?: (edge: number) => boolean): Components {
    const { visit } = this;
    const found: Components = { elements: [], ends: [] };
    for (let at = 0; at < members.length; at++) visit[members[at]] = 0;
    for (let at = 0; at < members.length; at++) if (visit[members[at]] === 0) this.search(members[at], follows, found);
    return found;
  }

  private search(root: number, follows: ((edge: number) => boolean) | undefined, found: Components): void {
    const { visit, lowest, nextEdge, graph } = this;
    const next = graph.next;
    const to = graph.to;
    const path = [root];
    const left: number[] = [];
    let visits = 0;
    while (path.length > 0) {
      const element = path[path.length - 1];
      if (visit[element] === 0) {
        visit[element] = lowest[element] = ++visits;
        nextEdge[element] = graph.first[element];
      }
      let edge = nextEdge[element];
      for (; edge !== 0; edge = next[edge]) {
        const target = to[edge];
        if (visit[target] === DONE || (follows !== undefined && !follows(edge))) continue;
        if (visit[target] === 0) break;
        if (lowest[target] < lowest[element]) lowest[element] = lowest[target];
      }
      // The edge is looked at again on the way back, which takes over the target's lowest number.
      nextEdge[element] = edge;
      if (edge !== 0) path.push(to[edge]);
      else {
        path.pop();
        left.push(element);
        if (lowest[element] === visit[element]) this.close(left, visit[element], found);
      }
    }
  }

  private close(left: number[], firstVisit: number, found: Components): void {
    let start = left.length - 1;
    while (start > 0 && this.visit[left[start - 1]] > firstVisit) start--;
    for (let at = start; at < left.length; at++) {
      this.visit[left[at]] = DONE;
      found.elements.push(left[at]);
    }
    left.length = start;
    found.ends.push(found.elements.length);
  }
}
