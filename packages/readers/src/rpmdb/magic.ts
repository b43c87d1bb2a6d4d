import { hasMagic } from "../common/binary.js";

/** How an rpm database is stored. */
export type RpmdbLayout = "sqlite" | "ndb" | "bdb";

/** Berkeley DB's mark of a hash table, little-endian, and where it lies. */
export const BDB_MAGIC = "\x61\x15\x06\x00";
export const BDB_MAGIC_AT = 12;

/** The layout that the start of a file shows. */
export function layoutOf(head: Uint8Array): RpmdbLayout | undefined {
  if (hasMagic(head, "SQLite format 3\0")) return "sqlite";
  if (hasMagic(head, "RpmP")) return "ndb";
  return hasMagic(head, BDB_MAGIC, BDB_MAGIC_AT) || hasMagic(head, "\x00\x06\x15\x61", BDB_MAGIC_AT)
    ? "bdb"
    : undefined;
}
