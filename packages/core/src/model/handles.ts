import type { Owner } from "../attributes/lookup.js";
import { invalidArgument } from "../errors.js";
import type { RepoRecord, Store } from "../store/store.js";
import type { Pool } from "./pool.js";
import type { Repo } from "./repo.js";

declare const brand: unique symbol;

/** A solvable's number: its position in load order. 1 is the system itself. */
export type SolvableId = number & { readonly [brand]: "solvable" };
/** The id of an interned string or relation. It means something only within its pool. */
export type DepId = number & { readonly [brand]: "dep" };
/** A repository's number, from 1. */
export type RepoId = number & { readonly [brand]: "repo" };

/** Ties the public objects to the data behind them without showing it in their types. */
export const STORES = new WeakMap<Pool, Store>();
export const RECORDS = new WeakMap<Repo, RepoRecord>();
export const OWNERS = new WeakMap<object, Owner>();

/** The columns behind a pool. */
export function storeOf(pool: Pool): Store {
  const store = STORES.get(pool);
  if (store === undefined) throw invalidArgument("Not a Pool of this copy of @solvkit/core");
  return store;
}

/** The record behind a repository. */
export function recordOf(repo: Repo): RepoRecord {
  const record = RECORDS.get(repo);
  if (record === undefined) throw invalidArgument("Not a Repo of this copy of @solvkit/core");
  return record;
}

/** The id of a solvable, dependency or repository, which must belong to `pool`. */
export function idIn(pool: Pool, member: { readonly pool: Pool; readonly id: number }): number {
  if (member.pool !== pool) throw invalidArgument(`${String(member)} belongs to another pool`);
  return member.id;
}

/** Node.js prints an object by this method, if it has one. */
export const INSPECT: unique symbol = Symbol.for("nodejs.util.inspect.custom");
