import type { Pool, Solvable } from "@solvkit/core";
import type { Changes } from "./changes.js";

/** What an operation does. A package that replaces only packages of other names is an `install`. */
export type OperationAction = "install" | "upgrade" | "downgrade" | "reinstall" | "erase";

/** One thing to do to the system. */
export interface Operation {
  readonly action: OperationAction;
  readonly solvable: Solvable;
  /** The installed packages that go because this one comes, that of the same name first. */
  readonly replaces: readonly Solvable[];
}

function actionOf(changes: Changes, p: number, other: number | undefined): OperationAction {
  const { name, evr } = changes.store.solvables;
  if (other === undefined || name[other] !== name[p]) return "install";
  const order = changes.store.compareEvr(evr[p], evr[other]);
  return order === 0 ? "reinstall" : order > 0 ? "upgrade" : "downgrade";
}

/** One operation for each new package and each pure erase among the steps. */
export function operationsOf(pool: Pool, changes: Changes, steps: readonly number[]): Operation[] {
  const operations: Operation[] = [];
  for (const p of steps) {
    const partners = changes.partnersOf(p);
    const isNew = changes.incoming.has(p);
    if (!isNew && partners.length > 0) continue;
    operations.push({
      action: isNew ? actionOf(changes, p, partners[0]) : "erase",
      solvable: pool.solvable(p),
      replaces: partners.map((q) => pool.solvable(q)),
    });
  }
  return operations;
}
