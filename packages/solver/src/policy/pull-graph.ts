import { RECOMMENDS, REQUIRES, SUPPLEMENTS, SYSTEM_SOLVABLE } from "@solvkit/core/internal";
import { couldBeMet } from "../deps/fulfilment.js";
import { Needed, type NeededUses } from "./needed.js";

type Edges = Map<number, Set<number>>;

function spread(edges: Edges, start: number, seen: Set<number>): void {
  const open = [start];
  seen.add(start);
  for (const p of open) {
    for (const next of edges.get(p) ?? []) if (!seen.has(next) && seen.add(next)) open.push(next);
  }
}

/** Among some installed packages, which pulls in which. */
export class PullGraph {
  private readonly pulled: Edges;
  private readonly pullers: Edges;
  private readonly weakPullers: Edges;

  /** With `sole`, a dependency pulls only if it has one installed provider besides its owner. */
  constructor(run: NeededUses, packages: readonly number[], providers: "sole" | "any") {
    const { store, index } = run.context;
    const needed = new Needed(run);
    const noEdges = (): Edges => new Map(packages.map((p) => [p, new Set()]));
    const isInstalled = (q: number): boolean => store.isInstalled(q);
    const isPossible = (dep: number): boolean =>
      couldBeMet(run.context, dep, (q) => q === SYSTEM_SOLVABLE || isInstalled(q));
    const othersIn = (group: readonly number[], p: number): number[] => {
      const others = group.filter((q) => q !== p && isInstalled(q));
      return providers === "any" || others.length === 1 ? others : [];
    };
    this.pulled = noEdges();
    this.pullers = noEdges();
    this.weakPullers = noEdges();
    for (const p of packages) {
      for (const list of [REQUIRES, RECOMMENDS]) {
        for (const group of needed.providerGroups(p, list)) {
          for (const q of othersIn(group, p)) this.link(p, q, list === RECOMMENDS);
        }
      }
      for (const dep of store.solvables.depList(p, SUPPLEMENTS)) {
        if (isPossible(dep)) for (const q of othersIn(index.list(dep), p)) this.link(q, p, true);
      }
    }
  }

  /** The packages that nothing pulls in, and the cycles that nothing outside pulls in. */
  topmost(): Set<number> {
    const top = new Set<number>();
    const covered = new Set<number>();
    // In this order, the first package that is not covered yet always belongs to such a cycle.
    for (const p of this.byFinishTime().reverse()) {
      if (covered.has(p)) continue;
      spread(this.pullers, p, top);
      spread(this.pulled, p, covered);
    }
    return top;
  }

  /** Whether a weak dependency pulls the package in, from one that it does not pull in likewise. */
  isPulledOneWay(p: number): boolean {
    return [...(this.weakPullers.get(p) ?? [])].some((puller) => !this.weakPullers.get(puller)?.has(p));
  }

  private link(from: number, to: number, isWeak: boolean): void {
    if (!this.pulled.has(from) || !this.pulled.has(to)) return;
    if (!isWeak) this.weakPullers.get(to)?.delete(from);
    else if (!this.pullers.get(to)?.has(from)) this.weakPullers.get(to)?.add(from);
    this.pulled.get(from)?.add(to);
    this.pullers.get(to)?.add(from);
  }

  /** Depth first; a negated entry on the stack marks the return to a package. */
  private byFinishTime(): number[] {
    const finished: number[] = [];
    const seen = new Set<number>();
    const stack = [...this.pulled.keys()];
    for (let p = stack.pop(); p !== undefined; p = stack.pop()) {
      if (p < 0) finished.push(-p);
      else if (!seen.has(p) && seen.add(p)) stack.push(-p, ...(this.pulled.get(p) ?? []));
    }
    return finished;
  }
}
