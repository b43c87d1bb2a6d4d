import { join } from "node:path";
import type { Context } from "../../plan/context.js";
import type { Input } from "../../plan/plan.js";
import { checkLinks } from "../databases.js";
import { PacmanConf } from "./conf-file.js";

/** The system's `pacman.conf`, if it has one. */
export function systemConf({ root = "/", disk }: Context): PacmanConf | undefined {
  return PacmanConf.ofRoot(root, disk);
}

/** Where the databases are, within the root. Of several values, pacman takes the first. */
export function pacmanFolder(conf: PacmanConf | undefined, context: Context): string {
  const first = (key: string): string | undefined => conf?.settings("options", key)[0]?.value;
  return withinRoot(first("DBPath") || join(first("RootDir") ?? "", "var/lib/pacman"), context);
}

/** A configuration that is written for use from outside has the root in its paths. */
export function withinRoot(folder: string, context: Context): string {
  const prefix = `${context.root}/`;
  return folder.startsWith(prefix) ? folder.slice(prefix.length) : folder;
}

/** The database of installed packages. */
export function pacmanInputs(context: Context): Input[] {
  const { disk } = context;
  const path = context.inRoot(join(pacmanFolder(systemConf(context), context), "local"));
  const folders = disk.names(path).filter((name) => name !== "ALPM_DB_VERSION");
  for (const name of folders) {
    checkLinks(
      ["", "desc", "depends", "files"].map((part) => join(path, name, part)),
      context,
    );
  }
  return folders.length > 0 ? [{ reader: "detected", path }] : [];
}
