import { homedir } from "node:os";
import { isAbsolute, join, resolve } from "node:path";

/** `solvkit` in the XDG cache folder. */
export function defaultCacheDir(): string {
  const given = process.env.XDG_CACHE_HOME;
  return join(given && isAbsolute(given) ? given : join(homedir(), ".cache"), "solvkit");
}

/** The folder that holds one kind of cached data. */
export function cacheFolder(options: { readonly cacheDir?: string | undefined }, kind: "pools" | "remote"): string {
  return resolve(options.cacheDir ?? defaultCacheDir(), kind);
}
