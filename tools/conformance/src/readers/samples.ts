import { copyFileSync, mkdirSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { runPeer } from "../harness/peer.js";

/** The path of a file in `samples/`, which has the formats that the corpus lacks. */
export function samplePath(name: string): string {
  return fileURLToPath(new URL(`../../samples/${name}`, import.meta.url));
}

/** A new folder that holds a sample under another name. */
export function folderWith(folder: string, sample: string, name: string): string {
  mkdirSync(folder, { recursive: true, mode: 0o755 });
  copyFileSync(samplePath(sample), join(folder, name));
  return folder;
}

/** Builds a binary and a source rpm, and the rpm-md repository of both. Returns the paths. */
export function buildRpms(folder: string): { binary: string; source: string; part(name: string): string } {
  const defines = [`_topdir ${folder}`, `_dbpath ${folder}/db`, "_buildhost sample", "__os_install_post %{nil}"];
  runPeer("rpmbuild", [...defines.flatMap((line) => ["--define", line]), "-ba", samplePath("loom.spec")]);
  runPeer("createrepo_c", ["--no-database", "--workers=1", folder]);
  const parts = readdirSync(join(folder, "repodata"));
  return {
    binary: join(folder, "RPMS/noarch/loom-1.4~rc1-3.noarch.rpm"),
    source: join(folder, "SRPMS/loom-1.4~rc1-3.src.rpm"),
    part: (name) => join(folder, "repodata", parts.find((file) => file.includes(name)) ?? name),
  };
}

/** Builds a .deb whose members have this compression. */
export function buildDeb(folder: string, compression: "none" | "gzip" | "xz" | "zstd"): string {
  const path = join(folder, `loom-${compression}.deb`);
  folderWith(join(folder, "deb/DEBIAN"), "control", "control");
  runPeer("dpkg-deb", ["--root-owner-group", `-Z${compression}`, "--build", join(folder, "deb"), path]);
  return path;
}

/** Builds an archive that holds a sample as its `.PKGINFO`, packed as `name` says. */
export function buildPackageArchive(folder: string, sample: string, name: string): string {
  const content = folderWith(join(folder, `${name}.content`), sample, ".PKGINFO");
  runPeer("tar", ["-b1", "-caf", join(folder, name), "-C", content, ".PKGINFO"]);
  return join(folder, name);
}
