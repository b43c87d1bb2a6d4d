import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

/**
 * The fields of a package.json that these scripts read.
 * @typedef {object} Manifest
 * @property {string} name
 * @property {string} version
 * @property {string[]} files
 * @property {Record<string, string | { types: string, default: string }>} [exports]
 * @property {Record<string, string>} [bin]
 * @property {Record<string, string>} [dependencies]
 * @property {Record<string, string>} [peerDependencies]
 * @property {Record<string, string>} [optionalDependencies]
 * @property {Record<string, string>} [devDependencies]
 */

/**
 * A package of the workspace.
 * @typedef {object} Member
 * @property {string} folder Such as `core`.
 * @property {string} path The folder's whole path.
 * @property {Manifest} manifest
 */

/**
 * The package.json of a folder.
 * @param {string} path
 * @returns {Manifest}
 */
export function readManifest(path) {
  return JSON.parse(readFileSync(join(path, "package.json"), "utf8"));
}

/**
 * The published packages, or the tools, of the workspace at `root`.
 * @param {string} root
 * @param {"packages" | "tools"} group
 * @returns {Member[]}
 */
export function readMembers(root, group = "packages") {
  const folders = existsSync(join(root, group)) ? readdirSync(join(root, group)).sort() : [];
  return folders.flatMap((folder) => {
    const path = join(root, group, folder);
    return existsSync(join(path, "package.json")) ? [{ folder, path, manifest: readManifest(path) }] : [];
  });
}

/**
 * The entry points that users may import: all but those under `./internal`.
 * @param {Manifest} manifest
 * @returns {{ subpath: string, specifier: string, types: string, code: string }[]}
 */
export function publicEntries({ name, exports = {} }) {
  return Object.entries(exports).flatMap(([subpath, target]) =>
    typeof target === "string" || /^\.\/internal(\/|$)/.test(subpath)
      ? []
      : [{ subpath, specifier: name + subpath.slice(1), types: target.types, code: target.default }],
  );
}
