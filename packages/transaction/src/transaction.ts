import type { Pool, Solvable } from "@solvkit/core";
import { INSPECT, idIn, invalidArgument, knownId, lookupNum, storeOf } from "@solvkit/core/internal";
import { Changes } from "./changes.js";
import { type ClassifyOptions, classify, type TransactionClass } from "./classify.js";
import { type Operation, operationsOf } from "./operations.js";
import { orderSteps } from "./order/order.js";
import type { OrderGraph } from "./order/order-graph.js";
import { type StepType, type StepTypeOptions, stepType } from "./step-type.js";

const KEY_INSTALLSIZE = knownId("solvable:installsize");
const KEY_DOWNLOADSIZE = knownId("solvable:downloadsize");

/** The changes that make up a transaction. */
export interface TransactionInit {
  /** The new packages, in the order they were decided. */
  readonly install?: readonly Solvable[];
  /** Every installed package that goes, replaced ones included. */
  readonly erase?: readonly Solvable[];
  /** Those of `install` that are installed beside other versions of their name. */
  readonly multiversion?: readonly Solvable[];
}

/** The steps from the installed system to another one: each installs a new package or takes an installed one away. */
export class Transaction {
  readonly pool: Pool;
  readonly #changes: Changes;
  #steps: readonly number[];
  #graph: OrderGraph | undefined;

  constructor(pool: Pool, { install = [], erase = [], multiversion = [] }: TransactionInit = {}) {
    const store = storeOf(pool);
    const idsOf = (solvables: readonly Solvable[], installed: boolean): number[] =>
      solvables.map((solvable) => {
        const p = idIn(pool, solvable);
        if (store.solvables.repo[p] === 0) throw invalidArgument(`Solvable ${p} is in no repository`);
        if (store.isInstalled(p) === installed) return p;
        throw invalidArgument(
          installed ? `Cannot erase ${solvable}: it is not installed` : `Cannot install ${solvable}: it is installed`,
        );
      });
    this.pool = pool;
    const beside = multiversion.map((solvable) => idIn(pool, solvable));
    this.#changes = new Changes(store, idsOf(install, false), idsOf(erase, true), beside);
    this.#steps = this.#changes.steps;
  }

  /** Whether there is nothing to do. */
  get isEmpty(): boolean {
    return this.#steps.length === 0;
  }

  /** Every package that comes or goes. Until {@link order} is called, the outgoing ones are first. */
  steps(): Solvable[] {
    return this.#solvables(this.#steps);
  }

  /** What to do, in the order to do it. A replaced package appears only under `replaces`. Orders the transaction. */
  operations(): Operation[] {
    this.order();
    return operationsOf(this.pool, this.#changes, this.#steps);
  }

  /** The packages to download and install, in step order. */
  newSolvables(): Solvable[] {
    return this.#solvables(this.#steps.filter((p) => this.#changes.incoming.has(p)));
  }

  /** The installed packages that stay. */
  keptSolvables(): Solvable[] {
    const { store, outgoing } = this.#changes;
    return this.#solvables(store.installedIds().filter((p) => !outgoing.has(p)));
  }

  /** What is installed afterwards: the new packages, then the kept ones. */
  installedResult(): Solvable[] {
    return [...this.newSolvables(), ...this.keptSolvables()];
  }

  /** What happens to a package; `ignore` if it is not a step, or if another step tells of it. */
  stepType(solvable: Solvable, mode: StepTypeOptions = {}): StepType {
    return stepType(this.#changes, idIn(this.pool, solvable), mode);
  }

  /** The best of {@link allOtherSolvables}: the one to show beside this package. */
  otherSolvable(solvable: Solvable): Solvable | undefined {
    return this.allOtherSolvables(solvable)[0];
  }

  /** What a new package replaces, or what replaces an installed one: the same name first, then the newest. */
  allOtherSolvables(solvable: Solvable): Solvable[] {
    return this.#solvables(this.#changes.partnersOf(idIn(this.pool, solvable)));
  }

  /** The steps grouped by type, followed by the changes of architecture and of vendor. */
  classify(options: ClassifyOptions = {}): TransactionClass[] {
    return classify(this.pool, this.#changes, options);
  }

  /** By how many bytes the installed packages grow; negative if they shrink. */
  installSizeChange(): number {
    return this.#sizeChange(1);
  }

  /** The same in KiB as libsolv counts, with each package rounded up. */
  installSizeChangeKib(): number {
    return this.#sizeChange(1024);
  }

  /** The bytes of the new packages' files. */
  downloadSize(): number {
    const { store, incoming } = this.#changes;
    let total = 0;
    for (const p of incoming) total += lookupNum(store, p, KEY_DOWNLOADSIZE);
    return total;
  }

  /** Sorts the steps so that each follows what it needs, and returns the graph behind that order. It never fails. */
  order(): OrderGraph {
    if (this.#graph === undefined) {
      const { steps, graph } = orderSteps(this.pool, this.#changes);
      this.#steps = steps;
      this.#graph = graph;
    }
    return this.#graph;
  }

  /** @internal */
  [INSPECT](): string {
    return `Transaction(${this.#changes.incoming.size} in, ${this.#changes.outgoing.size} out)`;
  }

  #sizeChange(unit: number): number {
    const { store, steps, incoming } = this.#changes;
    let total = 0;
    for (const p of steps) total += Math.ceil(lookupNum(store, p, KEY_INSTALLSIZE) / unit) * (incoming.has(p) ? 1 : -1);
    return total;
  }

  #solvables(ids: readonly number[]): Solvable[] {
    return ids.map((p) => this.pool.solvable(p));
  }
}
