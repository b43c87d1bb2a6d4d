import type { JobTarget } from "@solvkit/core";
import { formatDep, isComparison, type Store } from "@solvkit/core/internal";

const MAX_LISTED = 6;

/** `a, b and c`, cut short if there are many. */
export function listOf(items: readonly string[], conjunction = "and"): string {
  if (items.length > MAX_LISTED)
    return `${items.slice(0, MAX_LISTED - 1).join(", ")} ${conjunction} ${items.length - MAX_LISTED + 1} more`;
  return items.length < 2 ? (items[0] ?? "") : `${items.slice(0, -1).join(", ")} ${conjunction} ${items.at(-1)}`;
}

export function groupBy<T, K>(items: Iterable<T>, keyOf: (item: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** The package's name, with its architecture only if that is not the machine's own. */
export function nameOf({ strings, solvables, archs, noarch, dist }: Store, p: number): string {
  const arch = solvables.arch[p];
  const isPlain = arch === noarch || arch === archs.primary || archs.primary === 0 || arch === 0;
  return strings.text(solvables.name[p]) + (isPlain ? "" : (dist === "deb" ? ":" : ".") + strings.text(arch));
}

/** `5.0`, `5.0 and 5.1`, or `5.0 to 5.3 (4 versions)`; with `gaps`, a range that leaves some out says so. */
export function versionRange(store: Store, evrs: readonly number[], known: readonly number[] = []): string {
  const sorted = [...new Set(evrs)].sort((a, b) => store.compareEvr(a, b));
  const text = (evr: number): string => store.strings.text(store.rels.nameOf(evr));
  if (sorted.length < 3) return sorted.map(text).join(" and ");
  const first = sorted[0];
  const last = sorted[sorted.length - 1];
  const between = new Set(known.filter((evr) => store.compareEvr(first, evr) <= 0 && store.compareEvr(evr, last) <= 0))
    .size;
  return `${text(first)} to ${text(last)} (${sorted.length}${between > sorted.length ? ` of ${between}` : ""} versions)`;
}

/** One entry for each name: `libdb 5.0 to 5.3 (4 versions)`, `the installed fig 1.0`. */
export function labelsOf(store: Store, packages: readonly number[]): string[] {
  const { evr, name, arch } = store.solvables;
  const groups = groupBy(packages, (p) => (store.isInstalled(p) ? "the installed " : "") + nameOf(store, p));
  return [...groups].map(([title, group]) => {
    const [first] = group;
    const all =
      group.length > 2
        ? store.index.list(name[first]).filter((p) => name[p] === name[first] && arch[p] === arch[first])
        : [];
    return `${title} ${versionRange(
      store,
      group.map((p) => evr[p]),
      all.map((p) => evr[p]),
    )}`.trimEnd();
  });
}

export function labelOf(store: Store, packages: readonly number[], conjunction = "and"): string {
  return listOf(labelsOf(store, packages), conjunction);
}

/** What dependencies of different versions of a package have in common if they are "the same requirement". */
export function shapeOf({ rels }: Store, dep: number): string {
  return dep < 0 && isComparison(rels.op(dep)) ? `${rels.left(dep)} ${rels.op(dep)}` : String(dep);
}

/** Dependencies of one shape: `libdb >= 5`, or `libdb = 5.0 … 5.3` if their versions differ. */
export function depsLabel(store: Store, deps: readonly number[]): string {
  const { rels } = store;
  const distinct = [...new Set(deps)];
  if (distinct.length > 1) distinct.sort((a, b) => store.compareEvr(rels.right(a), rels.right(b)));
  const first = formatDep(store, distinct[0]);
  return distinct.length === 1 ? first : `${first} … ${formatDep(store, rels.right(distinct[distinct.length - 1]))}`;
}

/** A job's target, as the user would have typed it. */
export function targetLabel(store: Store, target: JobTarget): string {
  if ("dep" in target) return String(target.dep);
  if (target.kind === "all") return "all packages";
  if (target.kind === "repo") return `the packages of ${target.repo}`;
  const packages = target.kind === "solvable" ? [target.solvable] : target.solvables;
  const labels = labelsOf(
    store,
    packages.map(({ id }) => id),
  );
  return (
    listOf(
      labels.map((label) => label.replace(/^the installed /, "")),
      "or",
    ) || "nothing"
  );
}
