import type { Solvable } from "@solvkit/core";
import { CONFLICTS, storeOf } from "@solvkit/core/internal";
import type { Draft } from "./draft.js";
import { labelOf } from "./targets.js";

function rivalsOf(draft: Draft, solvable: Solvable): Solvable[] {
  if (storeOf(solvable.pool).solvables.depStart(solvable.id, CONFLICTS) === 0) return [];
  return draft.linked(solvable, "solvable:conflicts").filter(({ name }) => name !== solvable.name);
}

function providesNameOf(provider: Solvable, { pool, name }: Solvable): boolean {
  return pool.whatProvides(pool.dep(name)).includes(provider);
}

/** Of two new packages that conflict, one that provides the other's name takes its place. What the other needed stays. */
export function settleAmongIncoming(draft: Draft): void {
  for (const incoming of [...draft.incoming.values()]) {
    for (const other of rivalsOf(draft, incoming)) {
      if (other.isInstalled || !draft.has(incoming) || !draft.has(other)) continue;
      const [winner, loser] = providesNameOf(incoming, other) ? [incoming, other] : [other, incoming];
      if (providesNameOf(winner, loser)) {
        draft.incoming.delete(loser.name);
        draft.notes.push(`${labelOf(loser)} is left out, since ${labelOf(winner)} provides it and conflicts with it`);
      } else draft.obstacles.push({ kind: "conflict", incoming, other });
    }
  }
}

/** An installed package that conflicts with a new one goes if it `mayErase`. What depends on it never does. */
export function settleWithInstalled(draft: Draft, mayErase: boolean): void {
  if (draft.incoming.size === 0 || !draft.databases.pool.installed?.size) return;
  for (const solvable of [...draft.incoming.values(), ...draft.kept()]) {
    for (const rival of rivalsOf(draft, solvable)) {
      if (rival.isInstalled === solvable.isInstalled) continue;
      const [incoming, other] = rival.isInstalled ? [solvable, rival] : [rival, solvable];
      if (mayErase) draft.removed.add(other);
      else draft.obstacles.push({ kind: "conflict", incoming, other });
    }
  }
}
