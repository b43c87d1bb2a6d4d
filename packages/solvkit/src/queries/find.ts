import type { Dep, SelectionScope, Solvable } from "@solvkit/core";
import { isPseudoName } from "@solvkit/managers/internal";
import { type Session, withFileLists } from "../catalog/session.js";
import { sortPackages } from "../order.js";

/** Queries look at every architecture unless one was named, so that any repository can be browsed anywhere. */
function scopeOf({ options }: Session): SelectionScope {
  return { withBadArch: options.arch === undefined };
}

/** The solvables that queries may show. */
export function visibleSolvables(session: Session): Solvable[] {
  const anyArch = scopeOf(session).withBadArch;
  return session.pool.solvables().filter((solvable) => {
    if (solvable.isInstalled) return !session.assumed.includes(solvable);
    return anyArch ? !solvable.disabled && !solvable.repo?.disabled : solvable.isInstallable;
  });
}

/** The packages of all the SPECs. One that matches nothing is an error. */
export async function selectAll(
  session: Session,
  specs: readonly string[],
  scope: SelectionScope = {},
): Promise<Solvable[]> {
  const found = await withFileLists(session, () =>
    specs.map((spec) => session.planner.select(spec, scope).solvables()),
  );
  const unknown = specs.find((_, index) => found[index].length === 0);
  if (unknown === undefined) return sortPackages(found.flat());
  const { UnknownPackageError } = await import("../plan/unknown.js");
  throw new UnknownPackageError(session, unknown);
}

/** The packages of the SPECs, or all real ones. */
export async function list(session: Session, specs: readonly string[]): Promise<Solvable[]> {
  if (specs.length > 0) return selectAll(session, specs, scopeOf(session));
  return sortPackages(visibleSolvables(session).filter(({ name }) => !isPseudoName(name)));
}

/** Exact names first, then other matches in the name, in the summary, and in the description. */
export function search(session: Session, text: string): Solvable[] {
  const words = text.toLowerCase().split(/\s+/).filter(Boolean);
  const globs = words.filter((word) => /[*?]/.test(word));
  const plain = words.filter((word) => !globs.includes(word));
  const selectGlob = (glob: string): Set<Solvable> =>
    new Set(session.pool.select(glob, { ...scopeOf(session), by: ["name"], ignoreCase: true }).solvables());
  const globMatches = globs.map(selectGlob);
  const ranks: Solvable[][] = [[], [], [], []];
  for (const solvable of visibleSolvables(session)) {
    if (!globMatches.every((matches) => matches.has(solvable))) continue;
    const name = solvable.name.toLowerCase();
    let missing = plain.filter((word) => !name.includes(word));
    let rank = plain.includes(name) ? 0 : 1;
    for (const [index, key] of ["solvable:summary", "solvable:description"].entries()) {
      if (missing.length === 0) break;
      const field = solvable.lookupTranslated(key)?.toLowerCase() ?? "";
      missing = missing.filter((word) => !field.includes(word));
      rank = 2 + index;
    }
    if (missing.length === 0) ranks[rank].push(solvable);
  }
  return ranks.flatMap(sortPackages);
}

/** The providers of a dependency, or the owners of a path. */
export async function whatProvides(session: Session, text: string): Promise<Solvable[]> {
  const { pool } = session;
  const found = await withFileLists(session, () => {
    const selected = (["file", "provides"] as const).flatMap((kind) =>
      pool.select(text, { ...scopeOf(session), by: [kind] }).solvables(),
    );
    return selected.length > 0 ? selected : pool.whatProvides(text);
  });
  return sortPackages(found);
}

/** The packages that require a dependency, or what a package of that name provides. */
export function whatRequires(session: Session, text: string): Solvable[] {
  const { pool } = session;
  const scope = scopeOf(session);
  const wanted = /[*?]/.test(text) ? text : pool.parseDep(text);
  const direct = pool.selectByDep("solvable:requires", wanted, { ...scope, glob: true }).solvables();
  const named = new Set(pool.select(text, { by: ["name", "canonical"] }).solvables());
  if (named.size === 0) return sortPackages(direct);
  const answers = new Map<Dep, boolean>();
  const isMetByNamed = (dep: Dep): boolean => {
    const answer = answers.get(dep) ?? pool.whatProvides(dep).some((provider) => named.has(provider));
    answers.set(dep, answer);
    return answer;
  };
  const indirect = visibleSolvables(session).filter(
    (solvable) => !named.has(solvable) && solvable.lookupDeps("solvable:requires").some(isMetByNamed),
  );
  return sortPackages([...direct, ...indirect]);
}
