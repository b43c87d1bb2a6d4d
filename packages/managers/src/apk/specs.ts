import type { Selection, SelectOptions, Solvable } from "@solvkit/core";
import { groupBy, hasGlob, invalidArgument } from "@solvkit/core/internal";
import { selectWithPlace } from "../common/select.js";
import { isPackageFile } from "../common/spec-syntax.js";
import type { System } from "../manager.js";
import {
  CONSTRAINT_FORM,
  type Constraint,
  depOf,
  identityOf,
  parseConstraint,
  providersOf,
  SAME_BUILD,
} from "./constraint.js";

/** What a SPEC names. That of a ban names what it bans. */
export function select(system: System, spec: string, options?: SelectOptions): Selection {
  const { pool } = system;
  const constraint = parseConstraint(spec);
  if (constraint?.operator !== SAME_BUILD) return selectWithPlace(system, spec.replace(/^!/, ""), options, "last");
  const oneOf = providersOf(depOf(pool, constraint));
  return oneOf.length > 0 ? pool.selection({ oneOf }) : pool.selection();
}

/** The entry that only this version meets. A package file is known by its checksum. */
export function pinTo(solvable: Solvable, isFile = false): Constraint {
  const identity = isFile ? identityOf(solvable) : undefined;
  return { name: solvable.name, operator: identity ? SAME_BUILD : "=", version: identity ?? solvable.evr };
}

/** What a wildcard, a full name, a file or a repository's package comes to in the world. */
function entriesOfSelection(system: System, spec: string): Constraint[] {
  const { pool } = system;
  const tag = parseConstraint(spec)?.tag;
  return select(system, spec).elements.flatMap(({ target }) => {
    const written = "dep" in target ? parseConstraint(String(target.dep)) : undefined;
    if (written !== undefined && providersOf(depOf(pool, written)).length > 0) return [{ ...written, tag }];
    return [...groupBy(pool.selection(target).solvables(), ({ name }) => name)].map(([name, some]) => {
      const newest = some.reduce((best, other) => (other.compareVersion(best) > 0 ? other : best));
      return hasGlob(spec) ? { name, tag } : { ...pinTo(newest, isPackageFile(spec)), tag };
    });
  });
}

/** The entries that a SPEC to install puts into the world; none if it names nothing. */
export function entriesOf(system: System, spec: string): Constraint[] {
  const constraint = isPackageFile(spec) ? undefined : parseConstraint(spec);
  if (constraint?.isBan && !hasGlob(spec)) return [constraint];
  if (constraint && !constraint.isBan && providersOf(depOf(system.pool, constraint)).length > 0) return [constraint];
  const entries = entriesOfSelection(system, spec);
  if (entries.length === 0 && constraint === undefined && /^\S+[<=>~]\S*$/.test(spec))
    throw invalidArgument(`${JSON.stringify(spec)} is not of the form ${CONSTRAINT_FORM}`);
  return spec.startsWith("!") ? entries.map((entry) => ({ ...entry, isBan: true })) : entries;
}
