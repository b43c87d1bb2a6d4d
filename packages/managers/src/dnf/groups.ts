import type { Dep, Pool, Solvable } from "@solvkit/core";
import { textMatcher } from "@solvkit/core/internal";
import { isCompsGroup } from "../common/groups.js";
import { namesakesOf } from "../common/selections.js";

/** Where the reader puts the members of each type. Conditional ones stand among the default ones, as `name if other`. */
const LISTS = {
  mandatory: "solvable:requires",
  default: "solvable:recommends",
  optional: "solvable:suggests",
} as const;

/** The groups and environments whose id or name matches, in any case. `^` asks for environments alone. */
export function groupsMatching(pool: Pool, text: string): Solvable[] {
  const fits = textMatcher(text.replace(/^\^/, ""), true, true);
  const kinds = text.startsWith("^") ? ["environment"] : ["environment", "group"];
  const found = kinds
    .flatMap((kind) => pool.select(`${kind}:*`, { by: ["name"] }).solvables())
    .filter((group) => fits(idOf(group)) || fits(group.lookupStr("solvable:summary") ?? ""));
  // Each repository may have a part of a group.
  return [...new Set(found.flatMap(({ name }) => namesakesOf(pool, name)))];
}

export function idOf({ name }: Solvable): string {
  return name.slice(name.indexOf(":") + 1);
}

/** The groups among these, and those that the environments among these must have. */
export function groupsWithin(groups: readonly Solvable[]): Solvable[] {
  const all = groups.flatMap((group) =>
    group.name.startsWith("group:")
      ? group
      : group.lookupDeps("solvable:requires").flatMap(({ name }) => namesakesOf(group.pool, name)),
  );
  return [...new Set(all)].filter(isCompsGroup);
}

/** The members of a group that are of the wanted types. A conditional one is `name if other`. */
export function membersOf(group: Solvable, types: readonly string[]): Dep[] {
  return Object.entries(LISTS).flatMap(([type, key]) =>
    group.lookupDeps(key).filter((member) => types.includes(member.relation ? "conditional" : type)),
  );
}
