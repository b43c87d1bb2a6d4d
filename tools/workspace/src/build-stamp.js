import { createHash } from "node:crypto";
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";

const WATCHED = ["package.json", "pnpm-lock.yaml", "tsconfig.base.json", "turbo.json", "packages", "tools"];
const UNWATCHED = new Set(["node_modules", ".turbo", "__pycache__"]);

/**
 * A digest that changes whenever a source or a built file is changed, added or removed.
 * @param {string} root
 * @returns {string}
 */
export function buildStamp(root) {
  const hash = createHash("sha256").update(process.version);
  const paths = WATCHED.map((name) => join(root, name));
  for (const path of paths) {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (stats?.isDirectory()) {
      for (const name of readdirSync(path).sort()) if (!UNWATCHED.has(name)) paths.push(join(path, name));
    } else hash.update(`${path} ${stats?.size} ${stats?.mtimeMs}\n`);
  }
  return hash.digest("hex");
}
