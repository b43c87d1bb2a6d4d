import { isAdb } from "../apk/adb/magic.js";
import type { FileHead, FolderRow, FormatRow } from "./format-row.js";

const TAR_BLOCK = 512;

function fieldOf(bytes: Uint8Array, start: number, length: number): string {
  return String.fromCharCode(...bytes.subarray(start, start + length)).split("\0", 1)[0];
}

/** The names of the tar members that start within the head, without `./`; none if it is not a tar archive. */
function tarNames({ bytes }: FileHead): string[] {
  const names: string[] = [];
  for (let at = 0; fieldOf(bytes, at + 257, 5) === "ustar"; ) {
    const isMember = !"xgLK".includes(String.fromCharCode(bytes[at + 156]));
    if (isMember) names.push(fieldOf(bytes, at, 100).replace(/^\.\//, ""));
    const size = Math.max(Number.parseInt(fieldOf(bytes, at + 124, 12), 8) || 0, 0);
    at += TAR_BLOCK + Math.ceil(size / TAR_BLOCK) * TAR_BLOCK;
  }
  return names;
}

function isApkPackage(head: FileHead): boolean {
  const names = tarNames(head);
  if (!names.includes(".PKGINFO")) return false;
  return names[0].startsWith(".SIGN.") || /^(datahash\s*=|origin\s*=|pkgver\s*=.*-r\d+\s*$)/m.test(head.text);
}

/** Removing the last package leaves a database that holds only the end of a tar archive. */
function isEmptyArchDatabase({ path, bytes }: FileHead): boolean {
  return /\.(db|files)(\.tar(\.\w+)?)?$/.test(path) && bytes.length >= TAR_BLOCK && bytes.every((byte) => byte === 0);
}

function isApkText({ text }: FileHead): boolean {
  return /^\s*[A-Za-z]:/.test(text) && /^[PV]:/m.test(text);
}

/** What a file of apk 3 holds shows only once it is unpacked, so the name tells a package from an index. */
function isAdbPackage({ path, bytes }: FileHead): boolean {
  return isAdb(bytes) && (path.endsWith(".apk") || fieldOf(bytes, 0, 8) === "ADB.pckg");
}

const arch = () => import("./arch-files.js");
const loadAdb: FormatRow["load"] = async (...given) => (await import("./adb-files.js")).loadAdb(...given);
const apk = () => import("./apk-files.js");

/** The files of Arch Linux and Alpine. */
export const ARCH_APK_FILES = [
  { format: "apk3-package", dist: "apk", matches: isAdbPackage, load: loadAdb },
  { format: "apk3-index", dist: "apk", matches: ({ bytes }) => isAdb(bytes), load: loadAdb },
  {
    format: "apk-package",
    dist: "apk",
    matches: isApkPackage,
    load: async (repo, file, options) => (await apk()).loadApkPackage(repo, file, options),
  },
  {
    format: "apk-index",
    dist: "apk",
    matches: (head) => tarNames(head).includes("APKINDEX"),
    load: async (repo, file, options) => (await apk()).loadApkIndexArchive(repo, file, options),
  },
  {
    format: "arch-package",
    dist: "arch",
    matches: (head) => tarNames(head).some((name) => /^\.(PKGINFO|BUILDINFO|MTREE)$/.test(name)),
    load: async (repo, file, options) => (await arch()).loadArchPackage(repo, file, options),
  },
  {
    format: "arch-sync",
    dist: "arch",
    matches: (head) =>
      tarNames(head).some((name) => /-[^/]+\/(desc|depends|files)$/.test(name)) || isEmptyArchDatabase(head),
    load: async (repo, file, options) => (await arch()).loadArchSyncDatabase(repo, file, options),
  },
  {
    format: "apk-installed",
    dist: "apk",
    matches: (head) => isApkText(head) && (/^F:/m.test(head.text) || /(^|[\\/])installed$/.test(head.path)),
    load: async (repo, { stream }, options) =>
      (await import("../apk/apk-index.js")).streamApkIndex(repo, stream, { ...options, installed: true }),
  },
  {
    format: "apk-index-text",
    dist: "apk",
    matches: isApkText,
    load: async (repo, { stream }, options) =>
      (await import("../apk/apk-index.js")).streamApkIndex(repo, stream, options),
  },
] as const satisfies readonly FormatRow[];

/** pacman's database of installed packages: the folder `local`. */
export const ARCH_FOLDERS = [
  {
    format: "arch-local",
    dist: "arch",
    matches: async (path, names) => names.includes("ALPM_DB_VERSION") || (await arch()).hasPackageFolders(path, names),
    load: async (repo, path, options) => (await arch()).loadArchLocalDatabase(repo, path, options),
  },
] as const satisfies readonly FolderRow[];
