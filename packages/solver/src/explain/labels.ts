import type { JobTarget } from "@solvkit/core";
import { formatDep, groupBy, isComparison, type Store } from "@solvkit/core/internal";

const MAX_LISTED = 6;
/** How rpm marks the architecture in a dependency: `libc.so.6()(64bit)`, `glibc(x86-32)`. */
const ARCH_MARK = /(\(\))?\((64bit|[a-z0-9]+-(32|64))\)$/;

/** `a, b and c`, cut short if there are many. */
export function listOf(items: readonly string[], conjunction = "and"): string {
  if (items.length > MAX_LISTED)
    return `${items.slice(0, MAX_LISTED - 1).join(", ")} ${conjunction} ${items.length - MAX_LISTED + 1} more`;
  return items.length < 2 ? (items[0] ?? "") : `${items.slice(0, -1).join(", ")} ${conjunction} ${items.at(-1)}`;
}

/** The package's name, with its architecture only if that is not the machine's own. */
export function nameOf(store: Store, p: number): string {
  const { strings, solvables, dialect } = store;
  return (
    strings.text(solvables.name[p]) +
    (isOwnArch(store, p) ? "" : dialect.archSeparators.bare + strings.text(solvables.arch[p]))
  );
}

export function isOwnArch({ solvables, archs, noarch }: Store, p: number): boolean {
  return archs.primary === 0 || [0, noarch, archs.primary].includes(solvables.arch[p]);
}

/** `5.0`, `5.0 and 5.1`, or `5.0 to 5.3 (4 versions)`; a range that leaves out some `known` ones says so. */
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

/** One entry for each name: `libdb 5.0 to 5.3 (4 versions)`, `the installed fig 1.0`, `pear 2 [x86_64, i686]`. */
export function labelsOf(store: Store, packages: readonly number[]): string[] {
  const { evr, name, arch } = store.solvables;
  // An installed package stands for its copies in the repositories.
  const installed = packages.filter((p) => store.isInstalled(p));
  const isCopy = (p: number): boolean =>
    !store.isInstalled(p) && installed.some((q) => name[q] === name[p] && evr[q] === evr[p] && arch[q] === arch[p]);
  const groups = groupBy(
    packages.filter((p) => !isCopy(p)),
    (p) => (store.isInstalled(p) ? -name[p] : name[p]),
  );
  return [...groups.values()].map((group) => {
    const first = group.find((p) => isOwnArch(store, p)) ?? group[0];
    const all =
      group.length > 2
        ? store.index.list(name[first]).filter((p) => name[p] === name[first] && arch[p] === arch[first])
        : [];
    const range = versionRange(
      store,
      group.map((p) => evr[p]),
      all.map((p) => evr[p]),
    );
    const archs = group.every((p) => nameOf(store, p) === nameOf(store, first))
      ? []
      : [...new Set([first, ...group].map((p) => store.strings.text(arch[p])))];
    const words = [
      store.isInstalled(first) && "the installed",
      nameOf(store, first),
      range,
      archs.length > 0 && `[${archs.join(", ")}]`,
    ];
    return words.filter(Boolean).join(" ");
  });
}

/** Whether a label of these packages takes a plural verb. */
export function isPlural({ solvables: { name, evr } }: Store, packages: readonly number[]): boolean {
  return packages.some((p) => name[p] !== name[packages[0]] || evr[p] !== evr[packages[0]]);
}

const PLURALS: Readonly<Record<string, string>> = { is: "are", has: "have" };

/** A predicate that starts with a verb in the singular, made to agree with the packages. */
export function agree(store: Store, packages: readonly number[], predicate: string): string {
  return isPlural(store, packages)
    ? predicate.replace(/^[a-z]+s\b/, (verb) => PLURALS[verb] ?? verb.slice(0, -1))
    : predicate;
}

export function labelOf(store: Store, packages: readonly number[], conjunction = "and"): string {
  return listOf(labelsOf(store, packages), conjunction);
}

/** What dependencies of different versions of a package have in common if they are "the same requirement". */
export function shapeOf({ rels, strings }: Store, dep: number): string {
  const op = dep < 0 && isComparison(rels.op(dep)) ? rels.op(dep) : 0;
  const name = op === 0 ? dep : rels.left(dep);
  return `${name < 0 ? name : strings.text(name).replace(ARCH_MARK, "")} ${op}`;
}

/** Dependencies of one shape: `libdb >= 5`, or `libdb = 5.0 … 5.3` if their versions differ. The first sets the name. */
export function depsLabel(store: Store, deps: readonly number[]): string {
  const { rels } = store;
  const distinct = [...new Set(deps)].filter((dep) => rels.nameOf(dep) === rels.nameOf(deps[0]));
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
