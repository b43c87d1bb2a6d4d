import { Pool, type PoolOptions, type Solvable, type SolvableInit } from "@solvkit/core";
import { Transaction } from "../transaction.js";

/** A package whose `id` is `name-version`. Its `breaks` are conflicts too. */
export interface Member extends Omit<SolvableInit, "name" | "evr"> {
  readonly id: string;
  readonly breaks?: readonly string[];
  readonly numbers?: Readonly<Record<string, number>>;
  readonly arrays?: Readonly<Record<string, readonly string[]>>;
  readonly isMultiversion?: boolean;
}

type Members = readonly (Member | string)[];

/** `name-version`. */
export function label(solvable: Solvable): string {
  return `${solvable.name}-${solvable.evr}`;
}

/** A transaction in a pool of just these packages. */
export function plan(
  { install = [], erase = [], keep = [] }: { install?: Members; erase?: Members; keep?: Members },
  options: PoolOptions = {},
): Transaction {
  const pool = new Pool(options);
  const [system, main] = [pool.addRepo("system"), pool.addRepo("main")];
  const multiversion: Solvable[] = [];
  pool.installed = system;
  const [erased, , installed] = [erase, keep, install].map((members, at) => {
    const repo = at < 2 ? system : main;
    const data = repo.addRepodata();
    return members.map((given) => {
      const member: Member = typeof given === "string" ? { id: given } : given;
      const { breaks = [], conflicts = [] } = member;
      const [name, evr] = member.id.split("-");
      const solvable = repo.addSolvable({ ...member, name, evr, conflicts: [...conflicts, ...breaks] });
      for (const [key, value] of Object.entries(member.numbers ?? {})) data.setNum(solvable, key, value);
      for (const [key, deps] of Object.entries({ ...member.arrays, "solvable:breaks": breaks })) {
        for (const dep of deps) data.addId(solvable, key, pool.parseDep(dep));
      }
      if (member.isMultiversion) multiversion.push(solvable);
      return solvable;
    });
  });
  return new Transaction(pool, { install: installed, erase: erased, multiversion });
}
