import { join } from "node:path";
import type { Context } from "../../plan/context.js";
import type { Input } from "../../plan/plan.js";
import { checkLinks } from "../databases.js";

/** pacman's `DBPath`, within the root. */
export function pacmanFolder(context: Context): string {
  return /^\s*DBPath\s*=\s*(.*\S)/m.exec(context.textInRoot("etc/pacman.conf"))?.[1] ?? "var/lib/pacman";
}

/** The database of installed packages. */
export function pacmanInputs(context: Context): Input[] {
  const { disk } = context;
  const path = context.inRoot(join(pacmanFolder(context), "local"));
  const folders = disk.names(path).filter((name) => name !== "ALPM_DB_VERSION");
  for (const name of folders) {
    checkLinks(
      ["", "desc", "depends", "files"].map((part) => join(path, name, part)),
      context,
    );
  }
  return folders.length > 0 ? [{ reader: "detected", path }] : [];
}
