import { lstatSync } from "node:fs";
import { homedir } from "node:os";
import { join, relative } from "node:path";
import type { Distribution } from "@solvkit/core";
import { IoError } from "@solvkit/io";
import { attempt } from "../file-access.js";
import type { Context } from "../plan/context.js";
import { isForbidden } from "../plan/disk.js";
import type { Input } from "../plan/plan.js";

/** Current systems, older ones, and those built with OSTree. */
const RPM_FOLDERS = ["usr/lib/sysimage/rpm", "var/lib/rpm", "usr/share/rpm"];
const RPM_FILES = ["rpmdb.sqlite", "Packages.db", "Packages"];
const APK_DATABASES = ["lib/apk/db/installed", "usr/lib/apk/db/installed", "var/lib/apk/db/installed"];

/** What shows the kind of a system that has nothing installed yet. */
const CONFIGURATION: Readonly<Record<Distribution, readonly string[]>> = {
  deb: ["etc/apt"],
  arch: ["etc/pacman.conf"],
  apk: ["etc/apk"],
  rpm: ["etc/yum.repos.d", "etc/zypp/repos.d", "etc/dnf"],
};

function filesWithContent(paths: readonly string[], context: Context): string[] {
  return paths.map((path) => context.inRoot(path)).filter((path) => context.disk.stat(path)?.size);
}

/** The readers follow links as this machine does, so those inside a database must not lead elsewhere. */
function checkLinks(paths: readonly string[], { root = "/", disk }: Context): void {
  for (const path of root === "/" ? [] : paths) {
    if (!attempt(path, () => lstatSync(path, { throwIfNoEntry: false }))?.isSymbolicLink()) continue;
    if (disk.stat(path)?.ino === disk.stat(disk.inRoot(root, relative(root, path)))?.ino) continue;
    throw new IoError("UNSAFE_PATH", "this link in the package database leads out of the root", { path });
  }
}

function dpkgInputs(context: Context): Input[] {
  const parts = context.filesInRoot("var/lib/dpkg/status.d", /^(?!\.)(?!.*\.(md5sums|list|conffiles)$)/);
  return [...filesWithContent(["var/lib/dpkg/status"], context), ...parts].map((path) => ({ reader: "deb", path }));
}

function pacmanInputs(context: Context): Input[] {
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

/** pacman's `DBPath`, within the root. */
export function pacmanFolder(context: Context): string {
  return /^\s*DBPath\s*=\s*(.*\S)/m.exec(context.textInRoot("etc/pacman.conf"))?.[1] ?? "var/lib/pacman";
}

/** Debian's rpm keeps its database in a home folder, also in a root that it fills. */
function privateRpmFolders(context: Context): string[] {
  const homes = context.root === "/" ? [] : [...new Set(["/root", homedir()])];
  return homes.filter((home) => !isForbidden(context.inRoot(home))).map((home) => join(home, ".rpmdb"));
}

function rpmInputs(context: Context): Input[] {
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

function apkInputs(context: Context): Input[] {
  return filesWithContent(APK_DATABASES, context)
    .slice(0, 1)
    .map((path) => ({ reader: "detected", path }));
}

const DATABASES: Readonly<Record<Distribution, (context: Context) => Input[]>> = {
  deb: dpkgInputs,
  arch: pacmanInputs,
  apk: apkInputs,
  rpm: rpmInputs,
};

const DISTS = Object.keys(DATABASES) as Distribution[];

/** The kind of the system: that of its installed packages, or else of its configuration. */
export function systemDist(context: Context): Distribution | undefined {
  const isConfigured = (dist: Distribution): boolean =>
    CONFIGURATION[dist].some((path) => context.disk.stat(context.inRoot(path)));
  return DISTS.find((dist) => DATABASES[dist](context).length > 0) ?? DISTS.find(isConfigured);
}

/** The system's database of one kind; nothing if it has none. */
export function installedInputs(context: Context, dist: Distribution): Input[] {
  const inputs = DATABASES[dist](context);
  const other = inputs.length > 0 ? undefined : DISTS.find((one) => DATABASES[one](context).length > 0);
  if (other)
    context.warn(`${context.root}: the system has ${other} packages, so no ${dist} package counts as installed`);
  return inputs;
}
