import { ComponentFinder } from "./components.js";
import { Neighbours } from "./neighbours.js";
import type { WaitGraph } from "./wait-graph.js";

/** The edges that still hold once cycles are broken, from both ends. */
export class Waits {
  readonly waitsFor: Neighbours;
  readonly awaitedBy: Neighbours;
  /** The same, but only the edges within a strongly connected component of the graph before any edge was broken. */
  readonly waitsForInside: Neighbours;
  readonly awaitedByInside: Neighbours;
  /** By element: how many it waits for. */
  readonly counts: Int32Array;
  private readonly componentOf: Int32Array;

  /** A broken edge of `graph` has the kind 0. */
  constructor(graph: WaitGraph) {
    const { size, from, to, kind, end } = graph;
    // Keeping cycles together about doubles the edges.
    [this.waitsFor, this.awaitedBy, this.waitsForInside, this.awaitedByInside] = [2, 2, 1, 1].map(
      (share) => new Neighbours(size, end * share),
    );
    this.counts = new Int32Array(size);
    this.componentOf = componentNumbers(graph);
    for (let edge = 1; edge < end; edge++) if (kind[edge] !== 0) this.add(from[edge], to[edge]);
  }

  add(waiter: number, awaited: number): void {
    this.counts[waiter]++;
    this.waitsFor.add(waiter, awaited);
    this.awaitedBy.add(awaited, waiter);
    if (this.componentOf[waiter] !== this.componentOf[awaited]) return;
    this.waitsForInside.add(waiter, awaited);
    this.awaitedByInside.add(awaited, waiter);
  }
}

function componentNumbers(graph: WaitGraph): Int32Array {
  const { elements, ends } = new ComponentFinder(graph).find([...graph.first.keys()]);
  const numbers = new Int32Array(graph.size);
  for (let at = 0, component = 0; at < elements.length; at++) {
    if (at === ends[component]) component++;
    numbers[elements[at]] = component;
  }
  return numbers;
}
