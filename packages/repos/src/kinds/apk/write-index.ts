import { Chksum, gzipMembers, readTar } from "@solvkit/io";
import { isAdb } from "@solvkit/readers/internal/node";
import { RepoError } from "../../errors.js";
import { readWhole } from "../../file-access.js";
import { packageInfoOf, tarGz } from "../index-archives.js";
import type { IndexedFile, IndexWriter } from "../index-writer.js";
import { APK_INDEXES } from "./layout.js";

/** The letter that each key of a `.PKGINFO` has in an index. */
const LETTERS = {
  P: "pkgname",
  V: "pkgver",
  I: "size",
  T: "pkgdesc",
  U: "url",
  L: "license",
  o: "origin",
  m: "maintainer",
  t: "builddate",
  c: "commit",
  k: "provider_priority",
  D: "depend",
  p: "provides",
  i: "install_if",
};

/** apk knows a package by the SHA-1 of the gzip member that holds its `.PKGINFO`. */
function identityOf(path: string): string {
  const bytes = readWhole(path);
  if (isAdb(bytes)) throw new RepoError("INVALID_SOURCE", path, "only packages of apk's version 2 can be indexed");
  for (const { raw, data } of gzipMembers(bytes, { name: path })) {
    for (const { name } of readTar(data, { name: path })) {
      if (name === ".PKGINFO") return `Q1${Buffer.from(new Chksum("sha1").add(raw).hex(), "hex").toString("base64")}`;
    }
  }
  throw new RepoError("INVALID_SOURCE", path, "the package has no .PKGINFO");
}

async function entryOf({ path, location, size }: IndexedFile, arch: string): Promise<string> {
  const identity = identityOf(path);
  const valuesOf = await packageInfoOf(path);
  const expected = `${valuesOf("pkgname")[0]}-${valuesOf("pkgver")[0]}.apk`;
  if (location !== expected)
    throw new RepoError("INVALID_SOURCE", path, `apk would look for this package as ${expected}`);
  const [name, version, ...others] = Object.entries(LETTERS).map(
    ([letter, key]) => `${letter}:${valuesOf(key).join(" ")}`,
  );
  // The architecture names the package's folder too, so `noarch` would lead elsewhere.
  const lines = [`C:${identity}`, name, version, `A:${arch}`, `S:${size}`, ...others];
  return `${lines.filter((line) => line.length > 2).join("\n")}\n\n`;
}

/** An unsigned index of version 2, in a folder for each architecture. */
export const APK_INDEX: IndexWriter = {
  folderOf: (arch) => arch,
  async contents(files, arch) {
    const entries: string[] = [];
    for (const file of files) entries.push(await entryOf(file, arch));
    return { [APK_INDEXES.v2]: tarGz([["APKINDEX", entries.join("")]]) };
  },
};
