import { isAr } from "@solvkit/io";
import type { FileHead, FolderRow, FormatRow } from "./format-row.js";

/** The name of the index in a flat repository. */
export const PACKAGES_NAME = /^Packages(\.(xz|gz|zst|bz2|lz4|lzma))?$/;

/** The first stanza, if the text starts with a field. */
function firstStanza({ text }: FileHead): string {
  const start = text.replace(/^#.*/gm, " ").trimStart();
  return /^[\w-]+[ \t]*:/.test(start) ? start.split("\n\n", 1)[0] : "";
}

function hasField(stanza: string, names: string): boolean {
  return new RegExp(`^(${names})[ \\t]*:`, "im").test(stanza);
}

/** Debian files that list no binary packages, by what they are. */
export function describeOtherDebianFile(head: FileHead): string | undefined {
  const stanza = firstStanza(head) || (head.text.startsWith("-----BEGIN PGP SIGNED MESSAGE") ? head.text : "");
  if (!hasField(stanza, "Package")) {
    const isRelease = hasField(stanza, "Codename|Suite|Origin|Archive") || /^(SHA256|MD5Sum):\n /m.test(stanza);
    return isRelease ? "a Release file" : undefined;
  }
  if (hasField(stanza, "Directory") && hasField(stanza, "Binary")) return "an index of source packages";
  return hasField(stanza, "Description-md5") && !hasField(stanza, "Version") && hasField(stanza, "Description-[a-z_]+")
    ? "a Translation file"
    : undefined;
}

const files = () => import("./deb-files.js");

/** Debian's files. */
export const DEB_FILES = [
  {
    format: "deb-package",
    dist: "deb",
    matches: ({ bytes, text }) => isAr(bytes) && text.startsWith("debian-binary", 8),
    load: async (repo, file, options) => (await files()).loadOpenDeb(repo, file, options),
  },
  {
    format: "deb-packages",
    dist: "deb",
    matches: (head) => firstStanza(head) !== "" && hasField(head.text, "Package") && !describeOtherDebianFile(head),
    load: async (repo, { stream }, options) =>
      (await import("../deb/packages.js")).streamDebPackages(repo, stream, options),
  },
] as const satisfies readonly FormatRow[];

/** Debian's folders. */
export const DEB_FOLDERS = [
  {
    format: "dpkg-database",
    dist: "deb",
    matches: (path, names) => names.includes("status") || names.includes("status.d") || /status\.d[\\/]*$/.test(path),
    load: async (repo, path, options) => (await files()).loadDpkgDatabase(repo, path, options),
  },
  {
    format: "deb-flat-repository",
    dist: "deb",
    matches: (_path, names) => names.some((name) => PACKAGES_NAME.test(name)),
    load: async (repo, path, options) => (await files()).loadFlatRepository(repo, path, options),
  },
  {
    format: "deb-folder",
    dist: "deb",
    matches: (_path, names) => names.some((name) => name.endsWith(".deb")),
    load: async (repo, path, options) => (await files()).loadDebFolder(repo, path, options),
  },
] as const satisfies readonly FolderRow[];
