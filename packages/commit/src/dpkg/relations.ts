import type { Dep, Solvable } from "@solvkit/core";

/** Whether dpkg refuses to remove or deconfigure a package. */
export function isEssential(solvable: Solvable): boolean {
  return solvable.lookupVoid("solvable:essential");
}

/** The value of `Multi-Arch`. */
export function multiArchOf(solvable: Solvable): string | undefined {
  return solvable.lookupStr("solvable:multiarch");
}

function providersOf(solvable: Solvable, dep: Dep): Solvable[] {
  const archOf = ({ arch }: Solvable) => (arch === "all" ? solvable.pool.arch : arch);
  const fits = (provider: Solvable) =>
    [undefined, archOf(provider)].includes(archOf(solvable)) ||
    archOf(provider) === undefined ||
    multiArchOf(provider) === "foreign" ||
    String(dep).includes(`${provider.name}:`);
  return solvable.pool.whatProvides(dep).filter(fits);
}

/** For each of a package's Pre-Depends (`marked`), or for those and its Depends (`all`), the packages that meet it. */
export function needsOf(solvable: Solvable, part: "marked" | "all"): Solvable[][] {
  return solvable.lookupDeps("solvable:requires", part).map((dep) => providersOf(solvable, dep));
}

/** The packages of other names that a package lists under `key`. */
export function targetsOf(solvable: Solvable, key: "solvable:conflicts" | "solvable:replaces"): Solvable[] {
  return solvable
    .lookupDeps(key)
    .flatMap((dep) => solvable.pool.whatProvides(dep))
    .filter((other) => other.name !== solvable.name);
}

/** `start` and what it needs, directly or not, among `candidates`. */
export function closureOf(start: Iterable<Solvable>, candidates: ReadonlySet<Solvable>): Set<Solvable> {
  const closure = new Set(start);
  for (const member of closure) {
    for (const provider of needsOf(member, "all").flat()) if (candidates.has(provider)) closure.add(provider);
  }
  return closure;
}
