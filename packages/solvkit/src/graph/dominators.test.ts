import fc from "fast-check";
import { expect, test } from "vitest";
import { dominatorsOf } from "./dominators.js";

function reachable(successors, without) {
  const reached = new Set([0]);
  for (const node of reached) for (const next of successors[node]) if (next !== without) reached.add(next);
  return reached;
}

test("a node lies under exactly those without which it cannot be reached", () => {
  const graphs = fc.array(fc.array(fc.nat(9), { maxLength: 3 }), { minLength: 10, maxLength: 10 });
  const property = fc.property(graphs, (successors) => {
    const { parents, order } = dominatorsOf(successors, 0);
    const isUnder = (node, top) => node === top || (node !== 0 && isUnder(parents[node], top));
    for (const top of order) {
      const left = reachable(successors, top);
      expect(order.filter((node) => isUnder(node, top))).toEqual(order.filter((node) => !left.has(node)));
    }
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});
