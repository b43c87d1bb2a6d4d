import type { Distribution } from "@solvkit/core";
import { corpusFile, corpusPath } from "../harness/corpus.js";

/** Files of the corpus that are loaded together. */
export interface Repositories {
  readonly dist: Distribution;
  readonly arch: string;
  readonly files: readonly string[];
  /** A file of the packages that count as installed. */
  readonly installed?: string;
}

/** Debian's main archive. */
export function debianMain(): Repositories {
  return { dist: "deb", arch: "amd64", files: [corpusPath("debian-12/main/Packages.xz")] };
}

/** Debian's main archive and its security updates. */
export function debianWithSecurity(): Repositories {
  const main = debianMain();
  return { ...main, files: [...main.files, corpusPath("debian-12/security/Packages.xz")] };
}

/** The primary files of BaseOS and AppStream, without file lists or modules. */
export function centos(): Repositories {
  const files = ["baseos", "appstream"].map((repo) => corpusFile(`centos-stream-9/${repo}/repodata`, /primary/));
  return { dist: "rpm", arch: "x86_64", files };
}

/** Arch's core and extra. */
export function archLinux(): Repositories {
  return { dist: "arch", arch: "x86_64", files: [corpusPath("arch/core.db"), corpusPath("arch/extra.db")] };
}

/** Alpine's main index. */
export function alpine(): Repositories {
  return { dist: "apk", arch: "aarch64", files: [corpusPath("alpine-3.17/APKINDEX.tar.gz")] };
}
