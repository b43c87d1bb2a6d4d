import { existsSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";

/**
 * Removes from a package's dist/ what tsc made of sources that are gone, or of tests. tsc itself never deletes.
 * @param {string} path The package's folder.
 */
export function removeStaleOutputs(path, inside = "") {
  const folder = join(path, "dist", inside);
  if (!existsSync(folder)) return;
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    const name = join(inside, entry.name);
    // The command's bundler looks after its own folders.
    if (name === "bundle" || name === "bytecode") continue;
    const stem = join(path, "src", name.replace(/\.(js|d\.ts)$/, ""));
    const sources = entry.isDirectory() ? [stem] : [`${stem}.ts`, `${stem}.js`];
    const isStale = /^testing$|\.test\./.test(entry.name) || !sources.some((source) => existsSync(source));
    if (isStale) rmSync(join(folder, entry.name), { recursive: true, force: true });
    else if (entry.isDirectory()) removeStaleOutputs(path, name);
  }
}
