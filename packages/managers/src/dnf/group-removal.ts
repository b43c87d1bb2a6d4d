import type { Solvable } from "@solvkit/core";
import type { DnfHistory } from "@solvkit/readers/internal";
import { namesakesOf } from "../common/selections.js";
import { groupsWithin, idOf, membersOf } from "./groups.js";
import { slotOf } from "./queries.js";

/** The installed packages that one which stays requires, directly or not. */
function stillNeeded(leaving: ReadonlySet<Solvable>, installed: readonly Solvable[]): Set<Solvable> {
  const staying = new Set(installed.filter((solvable) => !leaving.has(solvable)));
  for (const solvable of staying) {
    for (const dep of solvable.lookupDeps("solvable:requires", "all")) {
      const providers = solvable.pool.whatProvides(dep).filter(({ isInstalled }) => isInstalled);
      if (!providers.some((provider) => staying.has(provider))) for (const provider of providers) staying.add(provider);
    }
  }
  return staying;
}

/**
 * The packages that go with some groups: those that came for the groups' sake, unless another group or package needs
 * them. If dnf has no record of a group, as when solvkit installed it, all its installed members go.
 */
export function leavingWith(groups: readonly Solvable[], history: DnfHistory, types: readonly string[]): Solvable[] {
  const [{ pool }] = groups;
  const installedOf = (names: readonly string[]): Solvable[] =>
    names.flatMap((name) => namesakesOf(pool, name)).filter(({ isInstalled }) => isInstalled);
  const within = groupsWithin(groups);
  const ids = new Set(within.map(idOf));
  const recorded = [...ids].flatMap((id) => history.groups.get(id) ?? []);
  if (![...ids].some((id) => history.groups.has(id))) {
    return installedOf(within.flatMap((group) => membersOf(group, types).map(({ name }) => name)));
  }
  const shared = new Set([...history.groups].flatMap(([id, names]) => (ids.has(id) ? [] : names)));
  const own = installedOf(recorded.filter((name) => !shared.has(name)));
  const leaving = new Set(own.filter((solvable) => history.reasons.get(slotOf(solvable)) === "group"));
  const needed = stillNeeded(leaving, pool.installed?.solvables() ?? []);
  return [...leaving].filter((solvable) => !needed.has(solvable));
}
