import { homedir } from "node:os";
import { join } from "node:path";
import { isForbidden } from "../../file-access.js";
import type { Context } from "../../plan/context.js";
import type { Input } from "../../plan/plan.js";
import { checkLinks, filesWithContent } from "../databases.js";

/** Current systems, older ones, and those built with OSTree. */
const RPM_FOLDERS = ["usr/lib/sysimage/rpm", "var/lib/rpm", "usr/share/rpm"];
const RPM_FILES = ["rpmdb.sqlite", "Packages.db", "Packages"];

/** Debian's rpm keeps its database in a home folder, also in a root that it fills. */
function privateRpmFolders(context: Context): string[] {
  const homes = context.root === "/" ? [] : [...new Set(["/root", homedir()])];
  return homes.filter((home) => !isForbidden(context.inRoot(home))).map((home) => join(home, ".rpmdb"));
}

/** The database of installed packages, and the installed products. */
export function rpmInputs(context: Context): Input[] {
  const places = [...RPM_FOLDERS, ...privateRpmFolders(context)].flatMap((folder) =>
    RPM_FILES.map((name) => join(folder, name)),
  );
  const [path] = filesWithContent(places, context);
  if (path === undefined) return [];
  checkLinks([`${path}-wal`, `${path}-journal`], context);
  const productFiles = context.isNative ? context.filesInRoot("etc/products.d", /\.prod$|^baseproduct$/) : [];
  for (const file of productFiles) context.disk.willRead(file);
  const products: Input[] = productFiles.length > 0 ? [{ reader: "products", path: context.root ?? "/" }] : [];
  return [{ reader: "detected", path }, ...products];
}
