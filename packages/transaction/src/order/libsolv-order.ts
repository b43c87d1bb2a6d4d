import type { Store } from "@solvkit/core/internal";
import { breakCycles } from "./break-cycles.js";
import { chainCycles } from "./chain-cycles.js";
import { hasScripts } from "./edges.js";
import type { Ordering } from "./order-graph.js";
import { ReadyQueue } from "./ready-queue.js";
import type { WaitGraph } from "./wait-graph.js";
import { Waits } from "./waits.js";

/** Counts `element` as done, and returns those that waited for nothing else, highest first. */
function release({ awaitedBy: { first, cells }, counts }: Waits, element: number): number[] {
  const freed: number[] = [];
  for (let at = first[element]; at !== 0; at = cells[at + 1]) if (--counts[cells[at]] === 0) freed.push(cells[at]);
  return freed.length > 1 ? freed.sort((a, b) => b - a) : freed;
}

/** libsolv's order: break each cycle at its weakest edge, keep its members together, then emit what is ready. */
export function libsolvOrder(store: Store, elements: readonly number[], edges: WaitGraph): Ordering {
  const graph = edges.merged();
  const cycles = breakCycles(graph, (element) => hasScripts(store, elements[element]));
  const waits = new Waits(graph);
  chainCycles(waits, cycles);
  const queue = new ReadyQueue(store, elements, cycles);
  for (let element = 0; element < graph.size; element++) if (waits.counts[element] === 0) queue.add(element);
  const sequence: number[] = [];
  for (let element = queue.take(); element !== undefined; element = queue.take()) {
    sequence.push(element);
    for (const waiter of release(waits, element)) queue.add(waiter);
  }
  return { sequence, cycles: () => cycles };
}
