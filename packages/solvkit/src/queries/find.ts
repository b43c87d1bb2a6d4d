import type { Dep, SelectionScope, Solvable } from "@solvkit/core";
import { storeOf } from "@solvkit/core/internal";
import { isPseudoName } from "@solvkit/managers/internal";
import { type Session, withFileLists } from "../catalog/session.js";
import { comparePackages } from "../order.js";
import { Turns } from "./turns.js";

/** Queries look at every architecture unless one was named, so that any repository can be browsed anywhere. */
function scopeOf({ options }: Session): SelectionScope {
  return { withBadArch: options.arch === undefined };
}

function isVisible(session: Session, solvable: Solvable): boolean {
  if (solvable.isInstalled) return !session.assumed.includes(solvable);
  return scopeOf(session).withBadArch ? !solvable.disabled && !solvable.repo?.disabled : solvable.isInstallable;
}

/** The solvables that queries may show. */
export function visibleSolvables(session: Session): Solvable[] {
  return session.pool.solvables().filter((solvable) => isVisible(session, solvable));
}

/** Those of {@link visibleSolvables} that pass the test. */
async function findVisible(session: Session, turns: Turns, test: (solvable: Solvable) => boolean): Promise<Solvable[]> {
  const { pool } = session;
  const solvables = await turns.map(storeOf(pool).solvableIds(), (p) => pool.solvable(p));
  return turns.filter(solvables, (solvable) => isVisible(session, solvable) && test(solvable));
}

/** Each once, by name and version. */
async function sortPackages(solvables: readonly Solvable[], turns = new Turns()): Promise<Solvable[]> {
  const named = await turns.map([...new Set(solvables)], (solvable) => ({ solvable, name: solvable.name }));
  return (await turns.sorted(named, comparePackages)).map(({ solvable }) => solvable);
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
  const turns = new Turns();
  return sortPackages(await findVisible(session, turns, ({ name }) => !isPseudoName(name)), turns);
}

/** Exact names first, then other matches in the name, in the summary, and in the description. */
export async function search(session: Session, text: string): Promise<Solvable[]> {
  const turns = new Turns();
  const words = text.toLowerCase().split(/\s+/).filter(Boolean);
  const globs = words.filter((word) => /[*?]/.test(word));
  const plain = words.filter((word) => !globs.includes(word));
  const selectGlob = (glob: string): Set<Solvable> =>
    new Set(session.pool.select(glob, { ...scopeOf(session), by: ["name"], ignoreCase: true }).solvables());
  const globMatches = globs.map(selectGlob);
  const ranks: Solvable[][] = [[], [], [], []];
  const matchesGlobs = (solvable: Solvable): boolean => globMatches.every((matches) => matches.has(solvable));
  await turns.forEach(await findVisible(session, turns, matchesGlobs), (solvable) => {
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
  });
  let found: Solvable[] = [];
  for (const rank of ranks) found = found.concat(await sortPackages(rank, turns));
  return found;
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
export async function whatRequires(session: Session, text: string): Promise<Solvable[]> {
  const turns = new Turns();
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
  const indirect = await findVisible(
    session,
    turns,
    (solvable) => !named.has(solvable) && solvable.lookupDeps("solvable:requires").some(isMetByNamed),
  );
  return sortPackages([...direct, ...indirect], turns);
}
