import {
  NAMESPACE_SPLITPROVIDES,
  obsoletedBy,
  REL_AND,
  REL_ELSE,
  REL_IF,
  REL_NAMESPACE,
  REL_OR,
  REL_UNLESS,
  REL_WITH,
  type Store,
  SYSTEM_SOLVABLE,
} from "@solvkit/core/internal";
import type { SolveContext } from "../context.js";
import { poolFacts } from "../pool-facts.js";
import type { JobDigest } from "../request/request.js";

/** Bits of a dependency's state: it holds; a new package or the request makes it hold; a namespace does. */
export const HOLDS = 1;
export const BY_NEW = 2;
export const BY_NAMESPACE = 4;

function isSplitProvides({ rels }: Store, dep: number): boolean {
  return rels.is(dep, REL_NAMESPACE) && rels.left(dep) === NAMESPACE_SPLITPROVIDES;
}

/** The installed packages that `namespace:splitprovides(name with /path)` is about. */
function splitPackages({ store, index, flags }: SolveContext, dep: number): number[] {
  const pair = store.rels.right(dep);
  if (!flags.splitProvides || !store.rels.is(pair, REL_WITH)) return [];
  return index.list(pair).filter((p) => store.isInstalled(p) && store.solvables.name[p] === store.rels.left(pair));
}

/** Whether a dependency could hold if all the packages that pass `isThere` were. Conditions count as possible. */
export function couldBeMet(context: SolveContext, dep: number, isThere: (p: number) => boolean): boolean {
  const { store, index } = context;
  const { rels } = store;
  const op = dep < 0 ? rels.op(dep) : 0;
  if (op === REL_IF || op === REL_UNLESS) return true;
  if (op === REL_AND || op === REL_OR) {
    const left = couldBeMet(context, rels.left(dep), isThere);
    return left === (op === REL_OR) ? left : couldBeMet(context, rels.right(dep), isThere);
  }
  if (isSplitProvides(store, dep)) return splitPackages(context, dep).length > 0;
  for (let at = index.offset(dep); index.data.items[at] !== 0; at++) if (isThere(index.data.items[at])) return true;
  return false;
}

/** Whether a namespace dependency that a job names covers `dep`; a null argument covers the whole namespace. */
export function coversNamespace({ rels }: Store, named: number, dep: number): boolean {
  return (
    named === dep || (rels.right(named) === 0 && rels.is(dep, REL_NAMESPACE) && rels.left(named) === rels.left(dep))
  );
}

/** The namespace dependencies that jobs with this action name as provides. */
export function namespacesNamed(store: Store, request: JobDigest, action: "install" | "erase"): number[] {
  return request.jobs.flatMap(({ action: own, target, cleanDeps }) => {
    const counts = own === action && target.kind === "provides" && (action === "install" || cleanDeps);
    return counts && store.rels.is(target.dep.id, REL_NAMESPACE) ? [target.dep.id] : [];
  });
}

function both(a: number, b: number): number {
  return a !== 0 && b !== 0 ? a | b : 0;
}

/** Tells which dependencies hold among the chosen packages. */
export class Fulfilment {
  private readonly context: SolveContext;
  private readonly values: Int32Array;
  private readonly requestedNamespaces: readonly number[];

  constructor(context: SolveContext, request: JobDigest, values: Int32Array) {
    this.context = context;
    this.values = values;
    this.requestedNamespaces = namespacesNamed(context.store, request, "install");
  }

  /** Whether any entry of the package's list has all of the `wanted` bits. */
  anyHolds(p: number, list: number, wanted: number = HOLDS): boolean {
    const { solvables } = this.context.store;
    for (let at = solvables.depStart(p, list); solvables.deps.items[at] !== 0; at++) {
      if ((this.state(solvables.deps.items[at]) & wanted) === wanted) return true;
    }
    return false;
  }

  /** 0 if the dependency does not hold. */
  state(dep: number): number {
    const { rels } = this.context.store;
    const op = dep < 0 ? rels.op(dep) : 0;
    if (op === REL_AND) return both(this.state(rels.left(dep)), this.state(rels.right(dep)));
    if (op === REL_OR) return this.state(rels.left(dep)) | this.state(rels.right(dep));
    if (op === REL_IF || op === REL_UNLESS) return this.conditionState(dep, op === REL_IF);
    return op === REL_NAMESPACE ? this.namespaceState(dep) : this.providerState(dep);
  }

  private conditionState(dep: number, isIf: boolean): number {
    const { rels } = this.context.store;
    const right = rels.right(dep);
    const main = this.state(rels.left(dep));
    if (!rels.is(right, REL_ELSE)) {
      const isFalse = this.state(right) === 0;
      return isIf ? main | (isFalse ? HOLDS : 0) : isFalse ? main : 0;
    }
    const condition = this.state(rels.left(right));
    const otherwise = this.state(rels.right(right));
    if (condition === 0) return isIf ? otherwise : main;
    return both(condition, isIf ? main : otherwise);
  }

  private namespaceState(dep: number): number {
    const { store } = this.context;
    if (isSplitProvides(store, dep)) {
      return splitPackages(this.context, dep).some((p) => this.isBeingUpdated(p)) ? HOLDS | BY_NEW | BY_NAMESPACE : 0;
    }
    const state = this.providerState(dep);
    const isRequested = this.requestedNamespaces.some((named) => coversNamespace(store, named, dep));
    return both(state, BY_NAMESPACE | (isRequested ? BY_NEW : 0));
  }

  private providerState(dep: number): number {
    const { index, store } = this.context;
    let state = 0;
    for (let at = index.offset(dep); index.data.items[at] !== 0; at++) {
      const p = index.data.items[at];
      if (this.values[p] <= 0) continue;
      if (p !== SYSTEM_SOLVABLE && !store.isInstalled(p)) return HOLDS | BY_NEW;
      state = HOLDS;
    }
    return state;
  }

  /** Whether an installed package is giving way to a newer or renamed one. */
  private isBeingUpdated(installed: number): boolean {
    const { context, values } = this;
    const { store } = context;
    const { name, evr } = store.solvables;
    if (values[installed] >= 0) return false;
    const isNewer = (p: number): boolean =>
      values[p] > 0 && !store.isInstalled(p) && store.compareEvr(evr[p], evr[installed]) > 0;
    if (context.namesakes(installed).some(isNewer)) return true;
    return poolFacts(store).obsoleting.some(
      (p) => values[p] > 0 && name[p] !== name[installed] && obsoletedBy(store, p).includes(installed),
    );
  }
}
