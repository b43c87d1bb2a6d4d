import type { ChecksumType, Repo } from "@solvkit/core";
import { knownId, setLocation } from "@solvkit/core/internal";
import { Chksum, isAr, readAr, readTar, readUnpacked } from "@solvkit/io";
import { MAX_DEB_CONTROL_SIZE } from "../common/limits.js";
import { type Load, loadIntoAsync, type ReadOptions, type ReadResult } from "../common/load.js";
import { feed } from "../common/push-parser.js";
import { decodeText } from "../common/text.js";
import { debPackagesParser } from "../deb/packages.js";
import { PACKAGES_NAME } from "./deb-rows.js";
import { kindAt, namesIn, paths } from "./disk.js";
import type { OpenFile } from "./format-row.js";
import { readWholeFile, streamFile } from "./stream-file.js";

/** Options for `.deb` files. */
export interface DebFileOptions extends ReadOptions {
  /** Locations are stored relative to this folder. By default they are the paths as given. */
  readonly base?: string;
  /** Store this checksum of each whole file as `solvable:checksum`. */
  readonly checksum?: ChecksumType;
  /** Store the MD5 of the control archive as `solvable:pkgid`. */
  readonly identifiers?: boolean;
}

const DOWNLOAD_SIZE = knownId("solvable:downloadsize");
const CHECKSUM = knownId("solvable:checksum");
const PKGID = knownId("solvable:pkgid");
/** The most that Node.js reads into one buffer. */
const MAX_DEB_SIZE = 2 ** 31 - 1;

async function addDeb(load: Load, path: string, bytes: Uint8Array, options: DebFileOptions): Promise<void> {
  const { store, area, writer } = load;
  const name = load.options.file;
  if (bytes.length === 0) throw load.error("EMPTY_INPUT", "the file is empty");
  // Members whose names start with an underscore are for other tools.
  const members = isAr(bytes) ? [...readAr(bytes, { name })].filter((member) => !member.name.startsWith("_")) : [];
  const [version, control, data] = members;
  if (version?.name !== "debian-binary") throw load.error("WRONG_FORMAT", "this is not a Debian package");
  if (!decodeText(version.data, load).startsWith("2."))
    throw load.error("UNSUPPORTED", "the package's format is not 2.x");
  if (data === undefined) throw load.error("TRUNCATED", "the package is cut off before its data archive");
  if (!control.name.startsWith("control.tar")) throw load.error("MALFORMED", "the package has no control archive");
  const member = `${name}/${control.name}`;
  const archive = await readUnpacked(control.data, { name: member, maxSize: MAX_DEB_CONTROL_SIZE });
  const [entry] = readTar(archive, { name: member, filter: (header) => /^(\.\/)?control$/.test(header.name) });
  if (entry === undefined) throw load.error("MALFORMED", "the package has no control file");
  const before = writer.solvables.length;
  feed(debPackagesParser(load.forFile(`${name}/control`)), entry.data);
  if (writer.solvables.length !== before + 1)
    throw load.error("MALFORMED", "the control file must describe one package");
  const p = writer.solvables[before];
  const { relative, sep } = paths();
  setLocation(store, area, p, options.base === undefined ? path : relative(options.base, path).replaceAll(sep, "/"));
  area.setNum(p, DOWNLOAD_SIZE, bytes.length);
  if (options.checksum) area.setChecksum(p, CHECKSUM, options.checksum, new Chksum(options.checksum).add(bytes).hex());
  if (options.identifiers) area.setChecksum(p, PKGID, "md5", new Chksum("md5").add(control.data).hex());
}

export function loadOpenDeb(repo: Repo, file: OpenFile, options: ReadOptions): Promise<ReadResult> {
  return loadIntoAsync(repo, options, async (load) => addDeb(load, file.path, await file.stream.readAll(), options));
}

export function loadDebFiles(repo: Repo, files: readonly string[], options: DebFileOptions): Promise<ReadResult> {
  return loadIntoAsync(repo, options, async (load) => {
    for (const path of files) {
      await readWholeFile(load, path, (part, bytes) => addDeb(part, path, bytes, options), MAX_DEB_SIZE);
    }
  });
}

/** The `.deb` files directly in a folder, with the checksums that a lock file needs. */
export function loadDebFolder(repo: Repo, folder: string, options: ReadOptions): Promise<ReadResult> {
  const files = namesIn(folder).flatMap((name) => (name.endsWith(".deb") ? paths().join(folder, name) : []));
  return loadDebFiles(repo, files, { ...options, base: folder, checksum: "sha256" });
}

export function loadFlatRepository(repo: Repo, folder: string, options: ReadOptions): Promise<ReadResult> {
  const name = namesIn(folder).find((candidate) => PACKAGES_NAME.test(candidate)) ?? "Packages";
  return loadIntoAsync(repo, options, (load) => streamFile(load, paths().join(folder, name), debPackagesParser));
}

/** The status files at a path. `status.d` has one for each package, beside lists of checksums. */
function statusFiles(path: string): string[] {
  const { join, basename } = paths();
  if (kindAt(path) !== "folder") return [path];
  if (basename(path) === "status.d") {
    const files = namesIn(path).flatMap((name) =>
      /^\.|\.(md5sums|list|conffiles)$/.test(name) ? [] : join(path, name),
    );
    return files.filter((file) => kindAt(file) !== "folder");
  }
  const [status, folder] = [join(path, "status"), join(path, "status.d")];
  if (kindAt(folder) === undefined) return [status];
  return [...(kindAt(status) ? [status] : []), ...statusFiles(folder)];
}

export function loadDpkgDatabase(repo: Repo, path: string, options: ReadOptions): Promise<ReadResult> {
  return loadIntoAsync(repo, options, async (load) => {
    for (const file of statusFiles(path)) await streamFile(load, file, debPackagesParser);
  });
}
