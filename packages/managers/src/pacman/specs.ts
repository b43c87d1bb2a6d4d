import type { Dep, Selection, SelectOptions, Solvable } from "@solvkit/core";
import { groupBy } from "@solvkit/core/internal";
import { selectGroup } from "../common/groups.js";
import { selectCommon, selectWithPlace } from "../common/select.js";
import { isPackageFile } from "../common/spec-syntax.js";
import type { System } from "../manager.js";
import type { Choices } from "./choices.js";
import { byPlace, servesInstalls } from "./databases.js";

/** `name` or `name>=1`, which is all that pacman reads as a dependency. */
const DEPENDENCY = /^[^\s/<=>*?[|(]+(\s*([<>]=?|=)\s*[^\s<=>*?]+)?$/;

/** Takes `repo/` off a SPEC. */
function splitPlace(spec: string): { readonly place?: string; readonly text: string } {
  const match = isPackageFile(spec) ? null : /^([^/]+)\/([^/]+)$/.exec(spec);
  return match ? { place: match[1], text: match[2] } : { text: spec };
}

/** A name, then `repo/name`, then a group or `repo/group`, which pacman writes without a mark. */
export function select(system: System, spec: string, options?: SelectOptions): Selection {
  const selection = selectWithPlace(system, spec, options, "first");
  if (!selection.isEmpty) return selection;
  const { place, text } = splitPlace(spec);
  if (place === undefined) return selectGroup(system.pool, text);
  const oneOf = membersOf(system, text).filter(({ repo }) => repo?.name === place);
  return oneOf.length > 0 ? system.pool.selection({ oneOf }) : selection;
}

/** The packages that name a group, which may be written with solvkit's `@`. */
function membersOf({ pool }: System, group: string): Solvable[] {
  return [...pool.search({ key: "solvable:group", match: group.replace(/^@/, "") })].flatMap(
    ({ solvable }) => solvable ?? [],
  );
}

function dependencyIn({ pool }: System, text: string): Dep | undefined {
  return DEPENDENCY.test(text) ? pool.parseDep(text) : undefined;
}

/**
 * The packages of the repositories that a SPEC stands for, as `pacman -S` reads it. The forms that pacman does not have,
 * such as globs, come last. `fits` narrows the versions to choose from.
 */
export function syncTargets(
  system: System,
  choices: Choices,
  spec: string,
  fits: (solvable: Solvable) => boolean = () => true,
): Solvable[] {
  const { pool } = system;
  if (isPackageFile(spec)) return select(system, spec).solvables().filter(fits);
  const { place, text } = splitPlace(spec);
  const isThere = (solvable: Solvable): boolean =>
    !solvable.isInstalled && (place === undefined || solvable.repo?.name === place) && fits(solvable);
  const isUsable = (solvable: Solvable): boolean =>
    isThere(solvable) && (place !== undefined || servesInstalls(solvable.repo));

  const dep = dependencyIn(system, text);
  if (dep) {
    const named = choices.databases.named(dep.name).filter((solvable) => solvable.matchesName(dep));
    const best = choices.best(dep, [...new Set([...named, ...pool.whatProvides(dep)])].filter(isUsable));
    if (best) return [best];
  }
  // A group is looked for in every repository, whatever its Usage.
  const members = membersOf(system, text).filter((one) => one.isInstallable && isThere(one));
  const alternatives =
    members.length > 0 || text.startsWith("@")
      ? [...groupBy(members.sort(byPlace), ({ name }) => name).values()]
      : selectWithPlace(system, spec, undefined, "first").elements.map(({ target }) =>
          pool.selection(target).solvables().filter(isUsable),
        );
  return alternatives.flatMap((candidates) => choices.best(undefined, candidates) ?? []);
}

/** The installed packages that a SPEC stands for, as `pacman -R` reads it: by name or group, never by what they provide. */
export function localTargets(system: System, spec: string): Solvable[] {
  const text = spec.replace(/^local\//, "");
  const installed = (solvables: Solvable[]): Solvable[] => solvables.filter(({ isInstalled }) => isInstalled);
  const isGroup = text.startsWith("@");
  const named = isGroup ? [] : installed(selectCommon(system, text, { by: ["name", "canonical", "file"] }).solvables());
  return named.length > 0 ? named : installed(membersOf(system, text));
}
