import type { Store } from "../../store/store.js";
import { storeOf } from "../handles.js";
import type { SetBit } from "../job.js";
import { type JobTarget, targetIds } from "../job-target.js";
import type { Pool } from "../pool.js";

/** One part of a selection, which becomes one job. */
export interface SelectionElement {
  readonly target: JobTarget;
  readonly set: readonly SetBit[];
}

/** Which packages a selection may contain. By default: installed ones, and binary ones that can be installed. */
export interface SelectionScope {
  readonly installedOnly?: boolean;
  readonly sourceOnly?: boolean;
  readonly withSource?: boolean;
  readonly withDisabled?: boolean;
  readonly withBadArch?: boolean;
  /** Merge all elements into one. */
  readonly flat?: boolean;
}

export function admits(store: Store, p: number, scope: SelectionScope): boolean {
  const installed = store.isInstalled(p);
  if (scope.installedOnly && !installed) return false;
  if (!installed && !scope.withDisabled && store.isDisabled(p)) return false;
  if (store.isSource(p)) return scope.sourceOnly === true || scope.withSource === true;
  return !scope.sourceOnly && (installed || scope.withBadArch === true || store.archs.accepts(store.solvables.arch[p]));
}

export function admittedIds(store: Store, scope: SelectionScope): number[] {
  return store.solvableIds().filter((p) => admits(store, p, scope));
}

export function withBits(element: SelectionElement, bits: readonly SetBit[]): SelectionElement {
  return { target: element.target, set: [...new Set([...element.set, ...bits])] };
}

/** The element for an explicit list of packages. A single one is not taken as an exact request. */
export function listElement(pool: Pool, ids: readonly number[], set: readonly SetBit[] = []): SelectionElement {
  const solvables = ids.map((p) => pool.solvable(p));
  if (ids.length !== 1) return { target: { kind: "oneOf", solvables }, set };
  return withBits({ target: { kind: "solvable", solvable: solvables[0] }, set }, ["noAutoSet"]);
}

/** Every package of the elements once, by number. */
export function elementIds(pool: Pool, elements: readonly SelectionElement[]): number[] {
  return [...new Set(elements.flatMap(({ target }) => targetIds(pool, target)))].sort((a, b) => a - b);
}

/** An untouched element keeps its form, an emptied one goes, and the others become lists. */
export function narrow(
  pool: Pool,
  elements: readonly SelectionElement[],
  keep: (p: number) => boolean,
): SelectionElement[] {
  return elements.flatMap((element) => {
    const all = targetIds(pool, element.target);
    const kept = all.filter(keep);
    if (kept.length === 0) return [];
    return [kept.length === all.length ? element : listElement(pool, kept, element.set)];
  });
}

export function flatten(pool: Pool, elements: readonly SelectionElement[]): readonly SelectionElement[] {
  if (elements.length < 2) return elements;
  if (elements.some(({ target }) => target.kind === "all")) return [{ target: { kind: "all" }, set: [] }];
  const ids = elementIds(pool, elements);
  return ids.length === 0 ? [] : [listElement(pool, ids)];
}

/** The last steps of making any selection. */
export function applyScope(
  pool: Pool,
  found: readonly SelectionElement[],
  scope: SelectionScope,
): readonly SelectionElement[] {
  const store = storeOf(pool);
  const elements = scope.installedOnly
    ? narrow(pool, found, (p) => store.isInstalled(p)).map((element) => withBits(element, ["repo"]))
    : found;
  return scope.flat ? flatten(pool, elements) : elements;
}
