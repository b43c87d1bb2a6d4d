import { knownId, lookupNum, type Store } from "@solvkit/core/internal";
import type { Cycle } from "./order-graph.js";

const KEY_MEDIANR = knownId("solvable:medianr");

/** Ready elements in the order they came; those before `head` are gone. */
interface Batch {
  readonly medium: number;
  readonly elements: number[];
  head: number;
}

/** Chooses among the ready elements: erases first, then installs in batches from one repository and medium. */
export class ReadyQueue {
  private readonly erases: Batch = { medium: 0, elements: [], head: 0 };
  private readonly batches = new Map<number, Batch>();
  private readonly batchOf: Batch[];
  /** By element: when it became ready, counted from 1; 0 before that and once it is taken. */
  private readonly arrival: Int32Array;
  /** By element: for each of its cycles, the members that are ready. */
  private readonly readyInCycles = new Map<number, Set<number>[]>();
  private arrivals = 0;
  private batch: Batch | undefined;
  private lastInstall = -1;

  constructor(store: Store, elements: readonly number[], cycles: readonly Cycle[]) {
    this.arrival = new Int32Array(elements.length);
    this.batchOf = elements.map((p) => {
      if (store.isInstalled(p)) return this.erases;
      const medium = lookupNum(store, p, KEY_MEDIANR) || 1;
      const key = medium * store.repos.length + store.solvables.repo[p];
      const batch = this.batches.get(key) ?? { medium, elements: [], head: 0 };
      this.batches.set(key, batch);
      return batch;
    });
    for (const { members } of cycles) {
      const ready = new Set<number>();
      for (const member of members) {
        const own = this.readyInCycles.get(member);
        if (own) own.push(ready);
        else this.readyInCycles.set(member, [ready]);
      }
    }
  }

  add(element: number): void {
    this.arrival[element] = ++this.arrivals;
    this.batchOf[element].elements.push(element);
    for (const ready of this.readyInCycles.get(element) ?? []) ready.add(element);
  }

  take(): number | undefined {
    const element = this.firstOf(this.erases) ?? this.nextInstall();
    if (element === undefined) return undefined;
    this.arrival[element] = 0;
    for (const ready of this.readyInCycles.get(element) ?? []) ready.delete(element);
    if (this.batchOf[element] !== this.erases) this.lastInstall = element;
    return element;
  }

  private nextInstall(): number | undefined {
    const first = this.batch && this.firstOf(this.batch);
    return first === undefined ? this.startBatch() : (this.cycleMate() ?? first);
  }

  private cycleMate(): number | undefined {
    let best: number | undefined;
    for (const ready of this.readyInCycles.get(this.lastInstall) ?? []) {
      for (const mate of ready) {
        if (this.batchOf[mate] !== this.batch) continue;
        if (best === undefined || this.arrival[mate] < this.arrival[best]) best = mate;
      }
    }
    return best;
  }

  private startBatch(): number | undefined {
    let best: number | undefined;
    for (const batch of this.batches.values()) {
      const first = this.firstOf(batch);
      if (first === undefined) continue;
      const order =
        best === undefined ? -1 : batch.medium - this.batchOf[best].medium || this.arrival[first] - this.arrival[best];
      if (order < 0) best = first;
    }
    if (best !== undefined) this.batch = this.batchOf[best];
    return best;
  }

  private firstOf(batch: Batch): number | undefined {
    while (batch.head < batch.elements.length && this.arrival[batch.elements[batch.head]] === 0) batch.head++;
    return batch.elements.at(batch.head);
  }
}
