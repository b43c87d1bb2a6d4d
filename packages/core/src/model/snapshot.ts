import { readSnapshot, type SnapshotPieces, writeSnapshot } from "../store/snapshot.js";
import { storeOf } from "./handles.js";
import { Pool } from "./pool.js";

/**
 * The pool's repositories, attributes and provides index, as pieces to write one after another before the pool changes.
 * Callbacks, jobs, languages and vendor classes are not part of it.
 */
export function snapshotOf(pool: Pool): SnapshotPieces {
  return writeSnapshot(storeOf(pool), "whole");
}

/** A snapshot of a pool that is still to get more packages. */
export function baseSnapshotOf(pool: Pool): SnapshotPieces {
  return writeSnapshot(storeOf(pool), "base");
}

/** A snapshot of a pool that was saved as a base or read from one, without the attributes that the base holds. */
export function snapshotOnBaseOf(pool: Pool): SnapshotPieces {
  return writeSnapshot(storeOf(pool), "onBase");
}

/** A pool over the bytes of a snapshot, with no parsing. The caller has checked them for damage and gives them up. */
export function poolFromSnapshot(
  columns: Uint8Array,
  readAttributes: () => Uint8Array,
  readBaseAttributes?: () => Uint8Array,
): Pool {
  const pool = new Pool();
  readSnapshot(storeOf(pool), columns, readAttributes, readBaseAttributes);
  return pool;
}
