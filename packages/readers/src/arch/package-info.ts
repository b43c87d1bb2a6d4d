import type { Repo } from "@solvkit/core";
import { loadInto, type ReadInput, type ReadResult } from "../common/load.js";
import { type PackageInfoOptions, scanPackageInfo, setPackageFile } from "../common/pkginfo.js";
import { ArchPackage } from "./arch-package.js";

/** What a database calls each key of a `.PKGINFO`. */
const TAGS = new Map([
  ["pkgname", "NAME"],
  ["pkgbase", "BASE"],
  ["pkgver", "VERSION"],
  ["arch", "ARCH"],
  ["pkgdesc", "DESC"],
  ["url", "URL"],
  ["builddate", "BUILDDATE"],
  ["packager", "PACKAGER"],
  ["license", "LICENSE"],
  ["group", "GROUPS"],
  ["size", "ISIZE"],
  ["depend", "DEPENDS"],
  ["provides", "PROVIDES"],
  ["conflict", "CONFLICTS"],
  ["replaces", "REPLACES"],
  ["optdepend", "OPTDEPENDS"],
]);

/** Reads the `.PKGINFO` of an Arch package file. */
export function readArchPackageInfo(repo: Repo, input: ReadInput, options: PackageInfoOptions = {}): ReadResult {
  return loadInto(repo, options, (load) => {
    const target = new ArchPackage(load);
    scanPackageInfo(load, input, (key, value, line) => target.add(load, TAGS.get(key) ?? "", value, line, true));
    target.finish(load, false);
    setPackageFile(load, target.id, options);
  });
}
