import { growInts } from "@solvkit/core/internal";

/** A list of neighbours for each element. Entry `at` is `cells[at]`, and the next is at `cells[at + 1]`, until 0. */
export class Neighbours {
  readonly first: Int32Array;
  /** Replaced as it grows. */
  cells: Int32Array;
  private end = 2;

  constructor(size: number, capacity: number) {
    this.first = new Int32Array(size);
    this.cells = new Int32Array(capacity * 2 + 2);
  }

  add(element: number, neighbour: number): void {
    const at = this.end;
    if (at === this.cells.length) this.cells = growInts(this.cells, at + 2);
    this.cells[at] = neighbour;
    this.cells[at + 1] = this.first[element];
    this.first[element] = at;
    this.end = at + 2;
  }
}
