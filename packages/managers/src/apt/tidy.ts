import { Transaction } from "@solvkit/transaction";
import type { Request, Solved } from "../manager.js";
import { heirsOf, neededBy, unneeded } from "./autoremove.js";
import type { Apt, Wishes } from "./wishes.js";

/** The installed packages that go with no other version in their place. */
export function erasedIn({ packages }: Apt, { transaction }: Solved): number[] {
  const coming = new Set(transaction.newSolvables().map(({ id }) => packages.keyOf(id)));
  return transaction
    .steps()
    .flatMap(({ id, isInstalled }) => (isInstalled && !coming.has(packages.keyOf(id)) ? id : []));
}

/** The plan without what nothing needs any more, if that is asked for. */
export function tidied(apt: Apt, request: Request, wishes: Wishes, held: ReadonlySet<number>, outcome: Solved): Solved {
  const { packages } = apt;
  const { pool } = packages;
  if (!request.autoremove && !request.cleanDeps && !apt.settings.autoremove.always) return outcome;
  const { transaction } = outcome;
  const present = transaction.installedResult().map(({ id }) => id);
  const asked = new Set<number>(wishes.wanted.flatMap((job) => job.solvables().map(({ id }) => id)));
  const gone = transaction.steps().filter(({ isInstalled }) => isInstalled);
  // Without marks, only what the removed packages led to can be taken for having come along.
  const leftBehind = request.knowsMarks
    ? undefined
    : neededBy(
        apt,
        packages.store.installedIds(),
        gone.map(({ id }) => id),
      );
  const heirs = new Set(
    heirsOf(
      apt,
      erasedIn(apt, outcome).filter((old) => !wishes.named.has(packages.keyOf(old))),
    ),
  );
  const isWanted = (p: number): boolean => {
    const old = packages.installed(p);
    if (asked.has(p) || old === undefined) return asked.has(p);
    return held.has(old) || heirs.has(old) || !(leftBehind?.has(old) ?? request.isAutomatic(pool.solvable(old)));
  };
  const spare = new Set(unneeded(apt, present, isWanted));
  const install = transaction.newSolvables().filter(({ id }) => !spare.has(id));
  const erase = [...gone, ...transaction.keptSolvables().filter(({ id }) => spare.has(id))];
  return { ...outcome, transaction: new Transaction(pool, { install, erase }) };
}
