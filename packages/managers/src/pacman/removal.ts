import type { Solvable } from "@solvkit/core";
import type { Marks } from "../manager.js";
import type { Draft } from "./draft.js";

/** `-Rc`: also removes the packages that lose a dependency with these, and so on. Returns all that it removes. */
export function removeDependents(draft: Draft, removed: Iterable<Solvable>): Solvable[] {
  const users = new Map<Solvable, Solvable[]>();
  for (const user of draft.kept()) {
    for (const provider of user.lookupDeps("solvable:requires").flatMap((dep) => dep.pool.whatProvides(dep))) {
      if (!users.get(provider)?.push(user)) users.set(provider, [user]);
    }
  }
  const gone = new Set(removed);
  for (const solvable of gone) {
    for (const user of users.get(solvable) ?? []) {
      if (!draft.has(user) || draft.unmetOf(user).length === 0) continue;
      draft.removed.add(user);
      gone.add(user);
    }
  }
  return [...gone];
}

/** The packages of the new system that these need, however indirectly, going only through those that pass the test. */
function neededBy(draft: Draft, roots: readonly Solvable[], test: (solvable: Solvable) => boolean): Set<Solvable> {
  const reached = new Set(roots);
  for (const solvable of reached) {
    for (const provider of draft.linked(solvable, "solvable:requires")) if (test(provider)) reached.add(provider);
  }
  for (const root of roots) reached.delete(root);
  return reached;
}

/**
 * `-Rs`: also removes what only the removed packages needed, and returns it. Any provider of a dependency counts as
 * needed. An optional dependency does not.
 */
export function removeUnneeded(draft: Draft, removed: readonly Solvable[], isAutomatic: Marks): Solvable[] {
  const loose = neededBy(draft, removed, (solvable) => solvable.isInstalled && isAutomatic(solvable));
  const others = [...draft.kept(), ...draft.incoming.values()].filter((solvable) => !loose.has(solvable));
  const needed = neededBy(draft, others, (solvable) => loose.has(solvable));
  const unneeded = [...loose].filter((solvable) => !needed.has(solvable));
  for (const solvable of unneeded) draft.removed.add(solvable);
  return unneeded;
}

/** `-Rs $(pacman -Qdtq)`: removes the dependencies that nothing needs, not even optionally. Returns all that it removes. */
export function removeOrphans(draft: Draft, isAutomatic: Marks): Solvable[] {
  const kept = draft.kept();
  const wanted = new Set(
    [...kept, ...draft.incoming.values()].flatMap((solvable) => [
      ...draft.linked(solvable, "solvable:requires"),
      ...draft.linked(solvable, "solvable:suggests"),
    ]),
  );
  const orphans = kept.filter((solvable) => isAutomatic(solvable) && !wanted.has(solvable));
  for (const orphan of orphans) draft.removed.add(orphan);
  return [...orphans, ...removeUnneeded(draft, orphans, isAutomatic)];
}
