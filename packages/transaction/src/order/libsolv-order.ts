import type { Store } from "@solvkit/core/internal";
import { breakCycles } from "./break-cycles.js";
import { chainCycles, type Waits } from "./chain-cycles.js";
import { ComponentFinder } from "./components.js";
import { hasScripts } from "./edges.js";
import type { Ordering } from "./order-graph.js";
import { ReadyQueue } from "./ready-queue.js";
import type { WaitGraph } from "./wait-graph.js";

function unbrokenEdges(graph: WaitGraph): Waits {
  const [waitsFor, awaitedBy] = [0, 1].map(() => Array.from({ length: graph.size }, (): number[] => []));
  const { from, to, kind } = graph;
  for (let edge = 1; edge < graph.end; edge++) {
    if (kind[edge] === 0) continue;
    waitsFor[from[edge]].push(to[edge]);
    awaitedBy[to[edge]].push(from[edge]);
  }
  return { waitsFor, awaitedBy };
}

function componentNumbers(graph: WaitGraph): Int32Array {
  const { elements, ends } = new ComponentFinder(graph).find([...graph.first.keys()]);
  const numbers = new Int32Array(graph.size);
  let at = 0;
  for (const end of ends) for (; at < end; at++) numbers[elements[at]] = end;
  return numbers;
}

/** libsolv's order: break each cycle at its weakest edge, keep its members together, then emit what is ready. */
export function libsolvOrder(store: Store, elements: readonly number[], edges: WaitGraph): Ordering {
  const graph = edges.merged();
  const cycles = breakCycles(graph, (element) => hasScripts(store, elements[element]));
  const waits = unbrokenEdges(graph);
  if (cycles.length > 0) chainCycles(waits, cycles, componentNumbers(graph));
  const pending = waits.waitsFor.map((awaited) => awaited.length);
  const queue = new ReadyQueue(store, elements, cycles);
  for (let element = 0; element < graph.size; element++) if (pending[element] === 0) queue.add(element);
  const sequence: number[] = [];
  for (let element = queue.take(); element !== undefined; element = queue.take()) {
    sequence.push(element);
    const freed: number[] = [];
    for (const waiter of waits.awaitedBy[element]) if (--pending[waiter] === 0) freed.push(waiter);
    for (const waiter of freed.sort((a, b) => b - a)) queue.add(waiter);
  }
  return { sequence, cycles: () => cycles };
}
