import { lstatSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";

export const DAY_MS = 86_400_000;

/** A file or folder in the cache. */
export interface CacheEntry {
  readonly name: string;
  readonly path: string;
  readonly size: number;
  /** The time since it was written or marked as used. */
  readonly idleMs: number;
}

/** The entries of a cache folder, last used first; none if it cannot be read. */
export function entriesOf(folder: string): CacheEntry[] {
  try {
    const entries = readdirSync(folder).flatMap((name) => {
      const path = join(folder, name);
      const stats = lstatSync(path, { throwIfNoEntry: false });
      return stats ? { name, path, size: stats.size, idleMs: Date.now() - stats.mtimeMs } : [];
    });
    return entries.sort((a, b) => a.idleMs - b.idleMs);
  } catch {
    return [];
  }
}

/** Removes something from the cache, if that is allowed. */
export function remove(path: string): void {
  try {
    rmSync(path, { recursive: true, force: true });
  } catch {
    // What stays only takes room.
  }
}
