import { join } from "node:path";
import type { Context } from "./plan/context.js";

/** The files below a folder, as relative paths. A link back to a folder is not followed twice. */
export function filesBelow(folder: string, { disk }: Context): string[] {
  const seen = new Set<bigint>();
  const walk = (relative: string): string[] => {
    const stats = disk.stat(join(folder, relative));
    if (!stats?.isDirectory()) return stats ? [relative] : [];
    if (seen.has(stats.ino)) return [];
    seen.add(stats.ino);
    const names = disk.names(join(folder, relative)).filter((name) => !name.startsWith("."));
    return names.flatMap((name) => walk(join(relative, name)));
  };
  return walk("");
}
