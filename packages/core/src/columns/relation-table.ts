import { emptySlots, growInts } from "./grow.js";

function hashRelation(left: number, right: number, op: number): number {
  const hash = Math.imul(left, 0x9e3779b1) ^ Math.imul(right + (op << 24), 0x85ebca6b);
  return hash ^ (hash >>> 15);
}

/**
 * Interned relations such as `name >= version` and `a or b`. A dependency id is a string id if it is positive and a
 * relation if it is negative: relation `id` is the (left, right, operator) triple at `cells[-id * 3]`.
 */
export class RelationTable {
  cells: Int32Array = new Int32Array(192);
  /** Empty until a relation is looked up, which a pool from a snapshot may never need. */
  slots: Int32Array = new Int32Array(0);
  count = 1;

  left(id: number): number {
    return this.cells[id * -3];
  }

  right(id: number): number {
    return this.cells[id * -3 + 1];
  }

  op(id: number): number {
    return this.cells[id * -3 + 2];
  }

  /** Whether `id` is a relation with this operator. */
  is(id: number, op: number): boolean {
    return id < 0 && this.cells[id * -3 + 2] === op;
  }

  /** The leftmost string of a dependency: `a` for `a.i686 > 2`. */
  nameOf(id: number): number {
    let name = id;
    while (name < 0) name = this.cells[name * -3];
    return name;
  }

  intern(left: number, op: number, right: number): number {
    if (this.count * 2 > this.slots.length)
      this.rehash(Math.max(this.slots.length * 4, 4 << (32 - Math.clz32(this.count))));
    const slot = this.probe(left, op, right);
    if (this.slots[slot] !== 0) return -this.slots[slot];
    const index = this.count++;
    if (index * 3 + 3 > this.cells.length) this.cells = growInts(this.cells, index * 3 + 3);
    this.cells[index * 3] = left;
    this.cells[index * 3 + 1] = right;
    this.cells[index * 3 + 2] = op;
    this.slots[slot] = index;

    return -index;
  }

  /** Makes room for `count` relations, a power of two. */
  reserve(count: number): void {
    if (this.count >= count) return;
    if (this.cells.length < count * 3) this.cells = growInts(this.cells, count * 3);
    if (this.slots.length < count * 2) this.rehash(count * 2);
  }

  /** The first try goes by the name alone: most names have one relation, and new names lie side by side in memory. */
  private probe(left: number, op: number, right: number): number {
    const { slots, cells } = this;
    const mask = slots.length - 1;
    let slot = (left * 4) & mask;
    for (let next = hashRelation(left, right, op); ; slot = next & mask, next = slot + 1) {
      const at = slots[slot] * 3;
      if (at === 0 || (cells[at] === left && cells[at + 1] === right && cells[at + 2] === op)) return slot;
    }
  }

  private rehash(size: number): void {
    this.slots = emptySlots(size);
    for (let id = -1; -id < this.count; id--) this.slots[this.probe(this.left(id), this.op(id), this.right(id))] = -id;
  }
}
