import {
  CONFLICTS,
  knownId,
  lookupIds,
  mayHaveIds,
  PREREQ_MARKER,
  type ProvidesIndex,
  RECOMMENDS,
  REQUIRES,
  type Store,
  SUGGESTS,
} from "@solvkit/core/internal";
import type { Changes } from "../changes.js";
import {
  EDGE_CONFLICTS,
  EDGE_OLD_PREREQUIRES,
  EDGE_OLD_REQUIRES,
  EDGE_PREREQUIRED_BY,
  EDGE_PREREQUIRES,
  EDGE_RECOMMENDS,
  EDGE_REQUIRED_BY,
  EDGE_REQUIRES,
  EDGE_SUGGESTS,
  MARK_BREAKS,
  MARK_CHOICE,
} from "./edge-kinds.js";
import { WaitGraph } from "./wait-graph.js";

const KEY_BREAKS = knownId("solvable:breaks");
const KEY_IGNORED_PREREQUIRES = knownId("solvable:prereq_ignoreinst");
const KEY_ORDER_WITH = knownId("solvable:orderwithrequires");
const KEY_TRIGGERS = knownId("solvable:triggers");

const NEW = 1;
const OUTGOING = 2;

/** Whether a package seems to have scripts: it pre-requires an interpreter. */
export function hasScripts(store: Store, p: number, ignored: readonly number[] = []): boolean {
  const { strings } = store;
  const deps = store.solvables.depList(p, REQUIRES);
  const marker = deps.indexOf(PREREQ_MARKER);
  const isInterpreter = (dep: number): boolean =>
    dep > 0 && strings.startsWith(dep, "/") && strings.text(dep) !== "/sbin/ldconfig" && !ignored.includes(dep);
  return marker >= 0 && deps.slice(marker + 1).some(isInterpreter);
}

/** Turns the dependencies among the steps into edges among the elements: the new packages and the pure erases. */
export class EdgeCollector {
  readonly graph: WaitGraph;
  private readonly changes: Changes;
  private readonly store: Store;
  private readonly index: ProvidesIndex;
  private readonly isNative: boolean;
  private readonly hasOrderHints: boolean;
  /** By solvable: NEW, OUTGOING or 0. */
  private readonly role: Uint8Array;
  /** By solvable: its element, or -1 if it is replaced. */
  private readonly elementOf: Int32Array;
  /** What `findProviders` found: the first `count` of `found` are steps. */
  private readonly found: number[] = [];
  private count = 0;
  private hasKeptProvider = false;

  constructor(changes: Changes, elements: readonly number[], isNative: boolean) {
    const { store } = changes;
    this.changes = changes;
    this.store = store;
    this.index = store.index;
    this.isNative = isNative;
    this.hasOrderHints = mayHaveIds(store, KEY_ORDER_WITH);
    this.graph = new WaitGraph(elements.length);
    this.role = new Uint8Array(store.solvables.count);
    this.elementOf = new Int32Array(store.solvables.count);
    for (const p of changes.outgoing) {
      this.role[p] = OUTGOING;
      this.elementOf[p] = -1;
    }
    for (let element = 0; element < elements.length; element++) {
      this.role[elements[element]] ||= NEW;
      this.elementOf[elements[element]] = element;
    }
  }

  collect(): WaitGraph {
    const { steps } = this.changes;
    for (let at = 0; at < steps.length; at++) {
      if (this.role[steps[at]] === NEW) this.addNewPackage(steps[at]);
      else this.addOutgoingPackage(steps[at]);
    }
    return this.graph;
  }

  private addNewPackage(p: number): void {
    this.waitForList(p, REQUIRES, EDGE_REQUIRES);
    if (this.changes.outgoing.size > 0) this.addConflicts(p);
    this.waitForList(p, RECOMMENDS, EDGE_RECOMMENDS);
    if (this.isNative) return;
    this.waitForList(p, SUGGESTS, EDGE_SUGGESTS);
    if (!this.hasOrderHints) return;
    for (const dep of lookupIds(this.store, p, KEY_ORDER_WITH)) this.waitForProviders(p, dep, EDGE_REQUIRES);
  }

  private addOutgoingPackage(p: number): void {
    const { store } = this;
    const { name } = store.solvables;
    const ignored = lookupIds(store, p, KEY_IGNORED_PREREQUIRES);
    let isPre = false;
    for (const dep of store.solvables.depList(p, REQUIRES)) {
      if (dep === PREREQ_MARKER) isPre = true;
      else if (!isPre || !ignored.includes(dep)) this.addOldRequirement(p, dep, isPre, ignored);
    }
    this.addConflicts(p);
    for (const dep of lookupIds(store, p, KEY_TRIGGERS)) {
      for (const q of this.index.list(dep)) {
        if (this.role[q] === NEW && name[q] !== name[p]) this.addEdge(q, p, EDGE_CONFLICTS);
      }
    }
  }

  private waitForList(p: number, list: number, plainKind: number): void {
    const { solvables } = this.store;
    const deps = solvables.deps.items;
    let kind = plainKind;
    for (let at = solvables.depStart(p, list); deps[at] !== 0; at++) {
      if (deps[at] === PREREQ_MARKER) kind = EDGE_PREREQUIRES;
      else this.waitForProviders(p, deps[at], kind);
    }
  }

  private waitForProviders(p: number, dep: number, kind: number): void {
    this.findProviders(p, dep, NEW);
    const { found, count, elementOf } = this;
    const isChoice = this.isNative && (count > 1 || this.hasKeptProvider);
    for (let at = 0; at < count; at++) {
      this.graph.add(elementOf[p], elementOf[found[at]], isChoice ? kind | MARK_CHOICE : kind);
    }
  }

  private addOldRequirement(p: number, dep: number, isPre: boolean, ignored: readonly number[]): void {
    this.findProviders(p, dep, NEW | OUTGOING);
    if (this.count === 0) return;
    const providers = this.found.slice(0, this.count);
    const coming = providers.filter((q) => this.role[q] === NEW);
    const going = this.hasKeptProvider ? [] : providers.filter((q) => this.role[q] === OUTGOING);
    if (coming.length > 0) {
      const kind = isPre ? EDGE_OLD_PREREQUIRES : EDGE_OLD_REQUIRES;
      for (const waiter of [...going, p]) for (const q of coming) this.addEdge(waiter, q, kind);
      return;
    }
    for (const q of going) {
      const bothAreReplaced = this.elementOf[p] < 0 && this.elementOf[q] < 0;
      if (bothAreReplaced && !hasScripts(this.store, p, ignored)) continue;
      this.addEdge(q, p, isPre ? EDGE_PREREQUIRED_BY : EDGE_REQUIRED_BY);
    }
  }

  /** Of a new and an outgoing package that conflict, the new one waits. */
  private addConflicts(p: number): void {
    const { store, role } = this;
    const conflicts = store.solvables.depList(p, CONFLICTS);
    const breaks = this.isNative && conflicts.length > 0 ? lookupIds(store, p, KEY_BREAKS) : [];
    for (const dep of conflicts) {
      const kind = breaks.includes(dep) ? EDGE_CONFLICTS | MARK_BREAKS : EDGE_CONFLICTS;
      for (const q of this.index.list(dep)) {
        if (role[p] === NEW && role[q] === OUTGOING) this.addEdge(p, q, kind);
        else if (role[p] === OUTGOING && role[q] === NEW) this.addEdge(q, p, kind);
      }
    }
  }

  /** Finds the providers that have one of the roles; none if `p` provides `dep` itself. */
  private findProviders(p: number, dep: number, roles: number): void {
    const { index, role, found } = this;
    let at = index.offset(dep);
    const providers = index.data.items;
    const { installed, solvables } = this.store;
    this.count = 0;
    this.hasKeptProvider = false;
    for (let q = providers[at]; q !== 0; q = providers[++at]) {
      if (q === p) {
        this.count = 0;
        return;
      }
      if ((role[q] & roles) !== 0) found[this.count++] = q;
      else if (role[q] === 0 && solvables.repo[q] === installed) this.hasKeptProvider = true;
    }
    if (this.count > 1 && index.multiArch?.isMixed) this.dropOtherArchitectures(p);
  }

  private dropOtherArchitectures(p: number): void {
    const serving = this.found.slice(0, this.count).filter((q) => this.index.multiArch?.serves(q, p));
    if (serving.length === 0) return;
    this.count = 0;
    for (const q of serving) this.found[this.count++] = q;
  }

  /** The edges of a replaced package belong to all that replace it. */
  private addEdge(from: number, to: number, kind: number): void {
    const { elementOf, changes } = this;
    if (elementOf[from] < 0) for (const replacer of changes.partnersOf(from)) this.addEdge(replacer, to, kind);
    else if (elementOf[to] < 0) for (const replacer of changes.partnersOf(to)) this.addEdge(from, replacer, kind);
    else if (from !== to) this.graph.add(elementOf[from], elementOf[to], kind);
  }
}
