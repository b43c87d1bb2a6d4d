import { RepoError } from "../../errors.js";
import { packageInfoOf, tarGz } from "../index-archives.js";
import type { IndexWriter } from "../index-writer.js";

/** The section of a database that each key of a `.PKGINFO` goes to. */
const SECTIONS = {
  NAME: "pkgname",
  BASE: "pkgbase",
  VERSION: "pkgver",
  DESC: "pkgdesc",
  GROUPS: "group",
  ISIZE: "size",
  URL: "url",
  LICENSE: "license",
  ARCH: "arch",
  BUILDDATE: "builddate",
  PACKAGER: "packager",
  REPLACES: "replaces",
  CONFLICTS: "conflict",
  PROVIDES: "provides",
  DEPENDS: "depend",
  OPTDEPENDS: "optdepend",
  MAKEDEPENDS: "makedepend",
  CHECKDEPENDS: "checkdepend",
};

/** The database of a repository that `pacman.conf` calls `[solvkit]`. */
export const PACMAN_INDEX: IndexWriter = {
  async contents(files) {
    const entries = new Map<string, [path: string, text: string]>();
    for (const { path, location, size, sha256 } of files) {
      const valuesOf = await packageInfoOf(path);
      const [name, version] = [valuesOf("pkgname")[0], valuesOf("pkgver")[0]];
      if (!name || !version || `${name}${version}`.includes("/")) {
        throw new RepoError("INVALID_SOURCE", path, "the package has no valid name and version");
      }
      if (entries.has(name) || location.includes("/")) {
        throw new RepoError(
          "INVALID_SOURCE",
          path,
          `pacman takes one ${name} from a repository; choose one architecture`,
        );
      }
      const own = Object.entries(SECTIONS).map(([section, key]) => [section, valuesOf(key)] as const);
      const sections = [...Object.entries({ FILENAME: [location], CSIZE: [size], SHA256SUM: [sha256] }), ...own];
      const texts = sections.map(([section, values]) =>
        values.length > 0 ? `%${section}%\n${values.join("\n")}\n\n` : "",
      );
      entries.set(name, [`${name}-${version}/desc`, texts.join("")]);
    }
    return { "solvkit.db": tarGz(entries.values()) };
  },
};
