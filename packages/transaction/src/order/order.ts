import type { Pool } from "@solvkit/core";
import type { Changes } from "../changes.js";
import { EdgeCollector } from "./edges.js";
import { libsolvOrder } from "./libsolv-order.js";
import { nativeOrder } from "./native-order.js";
import { type OrderGraph, orderGraphOf } from "./order-graph.js";

/** Orders the new packages and the pure erases, and puts each replaced package after its first replacer. */
export function orderSteps(pool: Pool, changes: Changes): { steps: number[]; graph: OrderGraph } {
  const { store, outgoing, incoming } = changes;
  const elements = [...[...outgoing].filter((p) => changes.otherOf(p) === 0), ...incoming];
  const isNative = !store.dialect.followsLibsolv;
  const graph = new EdgeCollector(changes, elements, isNative).collect();
  const ordering = isNative ? nativeOrder(graph) : libsolvOrder(store, elements, graph);
  const ordered = ordering.sequence.map((element) => elements[element]);
  const steps = outgoing.size === 0 ? ordered : [...new Set(ordered.flatMap((p) => [p, ...changes.partnersOf(p)]))];
  return { steps, graph: orderGraphOf(pool, elements, graph, ordering) };
}
