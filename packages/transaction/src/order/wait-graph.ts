import { IntList } from "@solvkit/core/internal";

/**
 * Who waits for whom among elements numbered from 0. Edges are numbered from 1, and those of an element are linked
 * from the newest to the oldest: `first[element]`, then `next.items[edge]`, until 0. Two edges may join the same pair.
 */
export class WaitGraph {
  readonly size: number;
  readonly first: Int32Array;
  readonly next: IntList;
  readonly from: IntList;
  readonly to: IntList;
  readonly kind: IntList;

  constructor(size: number) {
    this.size = size;
    this.first = new Int32Array(size);
    [this.next, this.from, this.to, this.kind] = [0, 1, 2, 3].map(() => {
      const column = new IntList(size * 8 + 1);
      column.push(0);
      return column;
    });
  }

  /** One more than the last edge. */
  get end(): number {
    return this.to.length;
  }

  add(from: number, to: number, kind: number): number {
    const edge = this.to.length;
    this.next.push(this.first[from]);
    this.from.push(from);
    this.to.push(to);
    this.kind.push(kind);
    this.first[from] = edge;
    return edge;
  }

  /** A graph with one edge for each pair, which has the kinds of all and the age of the oldest. */
  merged(): WaitGraph {
    const graph = new WaitGraph(this.size);
    const edges = new Map<number, number>();
    const [from, to, kind] = [this.from.items, this.to.items, this.kind.items];
    for (let edge = 1; edge < this.end; edge++) {
      const pair = from[edge] * this.size + to[edge];
      const known = edges.get(pair);
      if (known === undefined) edges.set(pair, graph.add(from[edge], to[edge], kind[edge]));
      else graph.kind.items[known] |= kind[edge];
    }
    return graph;
  }
}
