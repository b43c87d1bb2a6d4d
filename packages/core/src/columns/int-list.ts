import { growInts } from "./grow.js";

/** A growable list of 32-bit integers. `items` is replaced when it grows, so do not hold it across a push. */
export class IntList {
  items: Int32Array;
  length = 0;

  constructor(capacity = 16) {
    this.items = new Int32Array(capacity);
  }

  /** A list that uses `items` as its storage. */
  static over(items: Int32Array): IntList {
    const list = new IntList(0);
    list.items = items;
    list.length = items.length;
    return list;
  }

  push(value: number): void {
    if (this.length === this.items.length) this.reserve(1);
    this.items[this.length++] = value;
  }

  /** Makes room for `extra` more entries and returns the storage. */
  reserve(extra: number): Int32Array {
    if (this.length + extra > this.items.length) this.items = growInts(this.items, this.length + extra);
    return this.items;
  }

  view(): Int32Array {
    return this.items.subarray(0, this.length);
  }
}

/** The entries of `data` from `offset` up to the next zero. */
export function readList(data: Int32Array, offset: number): number[] {
  const list: number[] = [];
  for (let at = offset; data[at] !== 0; at++) list.push(data[at]);
  return list;
}
