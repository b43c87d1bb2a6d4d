import {
  formatDep,
  isBooleanOperator,
  isComparison,
  matchDep,
  PROVIDES,
  REL_ARCH,
  REL_MULTIARCH,
  REL_WITH,
  type Store,
} from "@solvkit/core/internal";
import { agree, labelOf, listOf, versionRange } from "./labels.js";

const HIDDEN = new WeakMap<object, Map<number, number[]>>();

/** By provided name: the packages that provider lists leave out because they are disabled or of a foreign architecture. */
function hiddenProviders(store: Store): Map<number, number[]> {
  const known = HIDDEN.get(store.index);
  if (known) return known;
  const hidden = new Map<number, number[]>();
  for (const p of store.solvableIds()) {
    if (store.isProvider(p) || store.isSource(p)) continue;
    for (const name of new Set(store.solvables.depList(p, PROVIDES).map((dep) => store.rels.nameOf(dep)))) {
      const list = hidden.get(name) ?? [];
      list.push(p);
      hidden.set(name, list);
    }
  }
  HIDDEN.set(store.index, hidden);
  return hidden;
}

/** The packages that would provide `dep`, were they not disabled or of a foreign architecture. */
export function hiddenProvidersOf(store: Store, dep: number): number[] {
  const { rels, solvables } = store;
  const provides = (p: number): boolean => solvables.depList(p, PROVIDES).some((entry) => matchDep(store, entry, dep));
  return hiddenProviders(store).get(rels.nameOf(dep))?.filter(provides) ?? [];
}

function hiddenNote(store: Store, dep: number): string | undefined {
  const { solvables, strings } = store;
  const hidden = hiddenProvidersOf(store, dep);
  const disabled = hidden.filter((p) => store.isDisabled(p));
  if (disabled.length > 0) return `but ${labelOf(store, disabled)} ${agree(store, disabled, "is excluded")}`;
  const archs = [...new Set(hidden.map((p) => strings.text(solvables.arch[p])))];
  return archs.length > 0 ? `which exists only for ${listOf(archs)}` : undefined;
}

function otherVersionsNote(store: Store, dep: number): string | undefined {
  const { rels, solvables, index } = store;
  const name = rels.nameOf(dep);
  const providers = index.list(name);
  if (providers.length === 0) return undefined;
  const qualified = isComparison(rels.op(dep)) ? rels.left(dep) : dep;
  if (qualified < 0 && index.list(qualified).length === 0) {
    if (rels.is(qualified, REL_MULTIARCH)) return `but ${labelOf(store, providers)} is not "Multi-Arch: allowed"`;
    if (rels.is(qualified, REL_ARCH)) return `which does not exist for ${formatDep(store, rels.right(qualified))}`;
  }
  const entries = providers
    .flatMap((p) => solvables.depList(p, PROVIDES))
    .filter((entry) => entry < 0 && rels.left(entry) === name);
  if (entries.length === 0) return `but ${labelOf(store, providers)} provides it without a version`;
  const versions = new Set(entries.map((entry) => rels.right(entry)));
  return `but only ${versionRange(store, [...versions])} ${versions.size === 1 ? "is" : "are"} available`;
}

/** Why a dependency has no provider, to follow a comma: `which nothing provides`, `but only 1.0 is available`. */
export function whyMissing(store: Store, dep: number): string {
  const { rels } = store;
  // `(a >= 1 with a < 2)` is rpm's way to write a range.
  const isRange = rels.is(dep, REL_WITH) && rels.nameOf(rels.left(dep)) === rels.nameOf(rels.right(dep));
  if (dep < 0 && isBooleanOperator(rels.op(dep)) && !isRange) return "which nothing provides";
  if (store.index.list(dep).length > 0) return "which exists only for another architecture or under another name";
  return (
    (isRange ? undefined : hiddenNote(store, dep)) ??
    (dep < 0 ? otherVersionsNote(store, dep) : undefined) ??
    "which nothing provides"
  );
}
