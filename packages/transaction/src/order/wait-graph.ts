import { growInts } from "@solvkit/core/internal";

/**
 * Who waits for whom among elements numbered from 0. Edges are numbered from 1, and those of an element are linked
 * from the newest to the oldest: `first[element]`, then `next[edge]`, until 0. Two edges may join the same pair.
 * The columns of the edges are replaced as they grow.
 */
export class WaitGraph {
  readonly size: number;
  readonly first: Int32Array;
  next: Int32Array;
  from: Int32Array;
  to: Int32Array;
  kind: Int32Array;
  /** One more than the last edge. */
  end = 1;

  constructor(size: number, capacity: number = size * 8 + 1) {
    this.size = size;
    this.first = new Int32Array(size);
    this.next = new Int32Array(capacity);
    this.from = new Int32Array(capacity);
    this.to = new Int32Array(capacity);
    this.kind = new Int32Array(capacity);
  }

  add(from: number, to: number, kind: number): void {
    const edge = this.end++;
    if (edge === this.to.length) this.grow();
    this.next[edge] = this.first[from];
    this.from[edge] = from;
    this.to[edge] = to;
    this.kind[edge] = kind;
    this.first[from] = edge;
  }

  /** A graph with one edge for each pair, which has the kinds of all and the age of the oldest. */
  merged(): WaitGraph {
    const { first, next, from, to } = this;
    const kinds = this.kind.slice();
    const newer = new Int32Array(this.size);
    for (let element = 0; element < this.size; element++) {
      for (let edge = first[element]; edge !== 0; edge = next[edge]) {
        const twin = newer[to[edge]];
        newer[to[edge]] = edge;
        if (twin === 0 || from[twin] !== element) continue;
        kinds[edge] |= kinds[twin];
        kinds[twin] = 0;
      }
    }
    const graph = new WaitGraph(this.size, this.end);
    for (let edge = 1; edge < this.end; edge++) if (kinds[edge] !== 0) graph.add(from[edge], to[edge], kinds[edge]);
    return graph;
  }

  private grow(): void {
    this.next = growInts(this.next, this.end);
    this.from = growInts(this.from, this.end);
    this.to = growInts(this.to, this.end);
    this.kind = growInts(this.kind, this.end);
  }
}
