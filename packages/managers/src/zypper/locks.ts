import { Capability, type Pool, type Solvable } from "@solvkit/core";
import { isSourceRpm } from "../common/source-rpms.js";
import { isPseudoName } from "../common/spec-syntax.js";
import type { Lock, Term } from "./lock-file.js";

function kindOf(solvable: Solvable): string {
  const { name } = solvable;
  if (isPseudoName(name)) return name.slice(0, name.indexOf(":"));
  return isSourceRpm(solvable) ? "srcpackage" : "package";
}

function matchesOf(pool: Pool, { key, text }: Term, { mode, ignoreCase }: Lock): Solvable[] {
  if (key === "solvable:name" && (mode === "exact" || mode === "glob")) {
    const options = { glob: mode === "glob", ignoreCase, skipKind: true, relation: false, dotArch: false };
    return pool.select(text, { by: ["name"], ...options }).solvables();
  }
  // A name is matched without its kind, as in `patch:`.
  const match = key === "solvable:name" && mode === "regex" ? text.replace(/^\^/, "^(?:[a-z]+:)?") : text;
  const within = /^update:(reference|collection)(?=:)/.exec(key ?? "")?.slice(0, 1);
  return [...pool.search({ key, within, match, mode, ignoreCase })].flatMap(({ solvable }) => solvable ?? []);
}

function isCovered(solvable: Solvable, { kinds, repos, isInstalled, range }: Lock): boolean {
  return (
    (kinds.length === 0 || kinds.includes(kindOf(solvable))) &&
    (repos.length === 0 || repos.includes(solvable.repo?.name ?? "")) &&
    (isInstalled === undefined || isInstalled === solvable.isInstalled) &&
    (range === undefined || Capability.matches(`version = ${solvable.evr}`, `version ${range}`) === true)
  );
}

/** The packages that may neither come nor go, each with the place of a lock that says so. */
export function lockedPackages(pool: Pool, locks: readonly Lock[]): Map<Solvable, string> {
  const locked = new Map<Solvable, string>();
  for (const lock of locks) {
    const found = lock.terms.length > 0 ? lock.terms.flatMap((term) => matchesOf(pool, term, lock)) : pool.solvables();
    for (const solvable of found) if (isCovered(solvable, lock)) locked.set(solvable, lock.place);
  }
  return locked;
}
