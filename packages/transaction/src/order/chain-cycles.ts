import type { Cycle } from "./order-graph.js";

/** The edges that still hold, from both ends. */
export interface Waits {
  readonly waitsFor: readonly number[][];
  readonly awaitedBy: readonly number[][];
}

/** Adds edges in one direction: `links` lead from an element to its neighbours, and `backLinks` the other way. */
class Linker {
  private readonly links: readonly number[][];
  private readonly backLinks: readonly number[][];
  private readonly componentOf: Int32Array;
  /** By element: the neighbours that it lost, which it does not get back. */
  private readonly broken = new Map<number, number[]>();
  private readonly stamps: Int32Array;
  private stamp = 0;

  constructor(links: readonly number[][], backLinks: readonly number[][], componentOf: Int32Array) {
    this.links = links;
    this.backLinks = backLinks;
    this.componentOf = componentOf;
    this.stamps = new Int32Array(componentOf.length);
  }

  forbid(element: number, neighbour: number): void {
    const lost = this.broken.get(element);
    if (lost) lost.push(neighbour);
    else this.broken.set(element, [neighbour]);
  }

  /** Gives `end` the neighbours of all members, except those from which the links lead back to a member. */
  gather(end: number, members: readonly number[]): void {
    const { links, backLinks, stamps } = this;
    const stamp = ++this.stamp;
    this.markReaching(members);
    for (const known of links[end]) stamps[known] = stamp;
    for (const lost of this.broken.get(end) ?? []) stamps[lost] = stamp;
    for (const member of members) {
      const neighbours = links[member];
      for (let at = 0; at < neighbours.length; at++) {
        if (stamps[neighbours[at]] === stamp) continue;
        stamps[neighbours[at]] = stamp;
        links[end].push(neighbours[at]);
        backLinks[neighbours[at]].push(end);
      }
    }
  }

  private markReaching(members: readonly number[]): void {
    const { backLinks, componentOf, stamps, stamp } = this;
    const component = componentOf[members[0]];
    const open = [...members];
    for (const member of members) stamps[member] = stamp;
    for (let element = open.pop(); element !== undefined; element = open.pop()) {
      const others = backLinks[element];
      for (let at = 0; at < others.length; at++) {
        if (stamps[others[at]] === stamp || componentOf[others[at]] !== component) continue;
        stamps[others[at]] = stamp;
        open.push(others[at]);
      }
    }
  }
}

/**
 * Adds the edges that keep each broken cycle together: outsiders wait for its last member, and its first member waits
 * for all that the others wait for. An edge that would close a new cycle is left out. Such a cycle cannot leave the
 * strongly connected component that the graph had before any edge was broken, so the search for it does not either.
 */
export function chainCycles({ waitsFor, awaitedBy }: Waits, cycles: readonly Cycle[], componentOf: Int32Array): void {
  const waiters = new Linker(awaitedBy, waitsFor, componentOf);
  const awaited = new Linker(waitsFor, awaitedBy, componentOf);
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
