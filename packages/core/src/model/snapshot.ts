import { readSnapshot, type SnapshotPieces, writeSnapshot } from "../store/snapshot.js";
import { storeOf } from "./handles.js";
import { Pool } from "./pool.js";

/**
 * The pool's repositories, attributes and provides index, as pieces to write one after another before the pool changes.
 * Callbacks, jobs, languages and vendor classes are not part of it.
 */
export function snapshotOf(pool: Pool): SnapshotPieces {
  return writeSnapshot(storeOf(pool));
}

/** A pool over the bytes of a snapshot, with no parsing. The caller has checked them for damage and gives them up. */
export function poolFromSnapshot(columns: Uint8Array, readAttributes: () => Uint8Array): Pool {
  const pool = new Pool();
  readSnapshot(storeOf(pool), columns, readAttributes);
  return pool;
}
