import { dirname } from "node:path";
import type { SnapshotPieces } from "@solvkit/core/internal";
import { IoError, writeFileAtomicSync } from "@solvkit/io";
import { DAY_MS, entriesOf, remove } from "./pruning.js";
import { encodeSnapshot, type SnapshotHeader } from "./snapshot-file.js";

const MAX_SNAPSHOTS = 32;
const MAX_BYTES = 1024 ** 3;
const MAX_IDLE_MS = 30 * DAY_MS;

/** Keeps the snapshots that were used last, and clears away what killed processes left. */
function prune(kept: string): void {
  let count = 0;
  let bytes = 0;
  for (const { path, size, idleMs } of entriesOf(dirname(kept))) {
    if (path.endsWith(".pool")) {
      bytes += size;
      if ((++count > MAX_SNAPSHOTS || bytes > MAX_BYTES || idleMs > MAX_IDLE_MS) && path !== kept) remove(path);
    } else if (idleMs > DAY_MS) remove(path);
  }
}

/** Writes a snapshot atomically, and returns the checksum of its attributes. A cache that is read-only or full is no error. */
export function saveSnapshot(path: string, header: SnapshotHeader, pieces: SnapshotPieces): number | undefined {
  const { parts, attributesSum } = encodeSnapshot(header, pieces);
  try {
    writeFileAtomicSync(path, parts, { fsync: false });
    return attributesSum;
  } catch (error) {
    if (!(error instanceof IoError)) throw error;
    return undefined;
  } finally {
    prune(path);
  }
}
