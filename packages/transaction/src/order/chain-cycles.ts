import type { Neighbours } from "./neighbours.js";
import type { Cycle } from "./order-graph.js";
import type { Waits } from "./waits.js";

/** Stamps all that the first `count` elements of `open` lead to. */
function stampReached({ first, cells }: Neighbours, open: Int32Array, count: number, stamps: Int32Array): void {
  const stamp = stamps[open[0]];
  for (let size = count; size > 0; ) {
    for (let at = first[open[--size]]; at !== 0; at = cells[at + 1]) {
      if (stamps[cells[at]] === stamp) continue;
      stamps[cells[at]] = stamp;
      open[size++] = cells[at];
    }
  }
}

/** Adds edges in one direction: `links` lead from an element to its neighbours, and `backLinks` the other way. */
class Linker {
  private readonly links: Neighbours;
  private readonly backLinks: Neighbours;
  private readonly link: (element: number, neighbour: number) => void;
  /** By element: the neighbours that it lost, which it does not get back. */
  private readonly broken = new Map<number, number[]>();
  private readonly stamps: Int32Array;
  private readonly open: Int32Array;
  private stamp = 0;

  constructor(links: Neighbours, backLinks: Neighbours, link: (element: number, neighbour: number) => void) {
    this.links = links;
    this.backLinks = backLinks;
    this.link = link;
    this.stamps = new Int32Array(links.first.length);
    this.open = new Int32Array(links.first.length);
  }

  forbid(element: number, neighbour: number): void {
    const lost = this.broken.get(element);
    if (lost) lost.push(neighbour);
    else this.broken.set(element, [neighbour]);
  }

  /** Gives `end` the neighbours of all members, except those from which the links lead back to a member. */
  gather(end: number, members: readonly number[]): void {
    const { stamps, open } = this;
    const stamp = ++this.stamp;
    for (const member of members) stamps[member] = stamp;
    open.set(members);
    stampReached(this.backLinks, open, members.length, stamps);
    for (const lost of this.broken.get(end) ?? []) stamps[lost] = stamp;
    this.takeNeighbours(end, end);
    for (const member of members) if (member !== end) this.takeNeighbours(end, member);
  }

  private takeNeighbours(end: number, member: number): void {
    const { stamps, stamp } = this;
    const { first, cells } = this.links;
    for (let at = first[member]; at !== 0; at = cells[at + 1]) {
      if (stamps[cells[at]] === stamp) continue;
      stamps[cells[at]] = stamp;
      if (member !== end) this.link(end, cells[at]);
    }
  }
}

/**
 * Adds the edges that keep each broken cycle together: outsiders wait for its last member, and its first member waits
 * for all that the others wait for. An edge that would close a new cycle is left out. Such a cycle cannot leave the
 * strongly connected component that the graph had before any edge was broken, so the search for it does not either.
 */
export function chainCycles(waits: Waits, cycles: readonly Cycle[]): void {
  const waiters = new Linker(waits.awaitedBy, waits.waitsForInside, (end, waiter) => waits.add(waiter, end));
  const awaited = new Linker(waits.waitsFor, waits.awaitedByInside, (end, other) => waits.add(end, other));
  for (const { members } of cycles) {
    waiters.forbid(members[0], members[members.length - 1]);
    awaited.forbid(members[members.length - 1], members[0]);
  }
  const isHarmless = (cycle: Cycle): number => Number(cycle.severity === "harmless");
  for (const { members } of cycles.toReversed().sort((a, b) => isHarmless(a) - isHarmless(b))) {
    waiters.gather(members[0], members);
    awaited.gather(members[members.length - 1], members);
  }
}
