import { lstatSync, mkdirSync, statSync, symlinkSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join, relative } from "node:path";
import { resolveInRoot } from "@solvkit/io";

/** Where systems keep the database, in the order in which the readers look. */
const FOLDERS = ["/usr/lib/sysimage/rpm", "/var/lib/rpm", "/usr/share/rpm"];
const FILES = ["rpmdb.sqlite", "Packages.db", "Packages"];

function holdsDatabase(root: string, folder: string): boolean {
  return FILES.some((file) => statSync(resolveInRoot(root, `${folder}/${file}`), { throwIfNoEntry: false })?.size);
}

/** `path` as seen from within the root, with links resolved there: rpm would follow an absolute one out of it. */
export function withinRoot(root: string, path: string): string {
  return join("/", relative(root, resolveInRoot(root, path)));
}

/** The folder of the root's database, or the one to make it in. `toolDefault` is where this machine's rpm looks. */
export function chooseDatabase(root: string, toolDefault: string): string {
  // Debian's rpm keeps it in a home folder. The last place is one that no plan reads, but it must not be hidden.
  const homes = root === "/" ? [] : ["/root/.rpmdb", join(homedir(), ".rpmdb"), toolDefault];
  const existing = [...FOLDERS, ...homes].find((folder) => holdsDatabase(root, folder));
  if (existing !== undefined) return existing;
  if (FOLDERS.slice(0, 2).includes(toolDefault)) return toolDefault;
  // Debian's rpm looks in the user's home folder, where the rpm of the new system never would.
  const folder = "/var/lib/rpm";
  const link = resolveInRoot(root, toolDefault);
  if (root !== "/" && lstatSync(link, { throwIfNoEntry: false }) === undefined) {
    // With this link, a plain `rpm --root` on this machine finds the database too.
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(relative(dirname(link), resolveInRoot(root, folder)), link);
  }
  return folder;
}
