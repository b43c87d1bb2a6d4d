import type { Checksum, Repo } from "@solvkit/core";
import { invalidArgument, knownId } from "@solvkit/core/internal";
import { loadInto, type ReadInput, type ReadResult } from "../common/load.js";
import { type PackageInfoOptions, scanPackageInfo, setPackageFile } from "../common/pkginfo.js";
import { ApkPackage } from "./apk-package.js";

/** The options of {@link readApkPackageInfo}. */
export interface ApkPackageInfoOptions extends PackageInfoOptions {
  /** The digest of the gzip member that holds the `.PKGINFO`, by which apk knows the package: `solvable:hdrid`. */
  readonly controlChecksum?: Checksum;
}

/** The letter that an index has for each key of a `.PKGINFO`. */
const LETTERS = new Map([
  ["pkgname", "P"],
  ["pkgver", "V"],
  ["arch", "A"],
  ["pkgdesc", "T"],
  ["url", "U"],
  ["license", "L"],
  ["builddate", "t"],
  ["size", "I"],
  ["origin", "o"],
  ["depend", "D"],
  ["provides", "p"],
  ["install_if", "i"],
  ["replaces", "r"],
  ["provider_priority", "k"],
  ["maintainer", "m"],
]);

/** Reads the `.PKGINFO` of an Alpine package file. */
export function readApkPackageInfo(repo: Repo, input: ReadInput, options: ApkPackageInfoOptions = {}): ReadResult {
  return loadInto(repo, options, (load) => {
    const target = new ApkPackage(load);
    scanPackageInfo(load, input, (key, value, line) => {
      if (key === "packager") target.setPackager(value);
      else target.add(LETTERS.get(key) ?? "", value, line);
    });
    target.finish();
    setPackageFile(load, target.id, options);
    const { controlChecksum: sum } = options;
    if (sum && !load.area.setChecksum(target.id, knownId("solvable:hdrid"), sum.type, sum.hex)) {
      throw invalidArgument(`${JSON.stringify(sum.hex)} is not a ${sum.type} checksum`);
    }
  });
}
