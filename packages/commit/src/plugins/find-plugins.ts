import { accessSync, constants, existsSync, readdirSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { fileError } from "@solvkit/io";
import { CommitError } from "../commit-error.js";

const SYSTEM_PLUGINS = "/usr/lib/zypp/plugins/commit";

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.R_OK | constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** The plugins to run, sorted by name. Those within another root are never taken unasked: they would run here. */
export function findPlugins(root: string, pluginDir: string | null | undefined): string[] {
  const useSystem = pluginDir === undefined && root === "/" && existsSync(SYSTEM_PLUGINS);
  const folder = useSystem ? SYSTEM_PLUGINS : pluginDir;
  if (folder === undefined || folder === null) return [];
  try {
    const names = readdirSync(folder).filter((name) => !name.startsWith("."));
    return names
      .sort()
      .map((name) => resolve(folder, name))
      .filter(isProgram);
  } catch (cause) {
    const message = `Cannot read the plugin folder ${fileError(cause, folder).message}`;
    throw new CommitError("PLUGIN_DIR_INVALID", message, { cause });
  }
}
