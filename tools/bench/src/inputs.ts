import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { BenchFailure } from "./failure.js";
import { measure } from "./measure.js";
import { libsolv } from "./sides.js";

/** Files that are loaded together. */
export interface Repositories {
  readonly dist: "deb" | "rpm";
  readonly arch: string;
  readonly files: readonly string[];
  /** A dpkg status file. */
  readonly installed?: string;
}

/** What the large Debian job installs. */
export const DESKTOPS = ["gnome", "kde-full", "texlive-full"];

/** How many different packages the in-process jobs install. */
const RANDOM_INSTALLS = 1000;

/** A file or folder of the corpus. */
export function corpusPath(path: string): string {
  const root = process.env.SOLVKIT_CORPUS;
  if (!root) throw new BenchFailure("Set SOLVKIT_CORPUS to the folder that holds the corpus");
  const whole = resolve(root, path);
  if (!existsSync(whole)) throw new BenchFailure(`The corpus lacks ${whole}`);
  return whole;
}

/** Debian main, unpacked into `folder` on first use. */
export function debian(folder: string): Repositories {
  const path = join(folder, "Packages");
  if (!existsSync(path)) {
    renameSync(measure(["xz", "-dc", corpusPath("debian-12/main/Packages.xz")], folder).outputPath, path);
  }
  return { dist: "deb", arch: "amd64", files: [path] };
}

/** Debian main as a mirror serves it. */
export function packedDebian(): Repositories {
  return { dist: "deb", arch: "amd64", files: [corpusPath("debian-12/main/Packages.xz")] };
}

/** Debian main as libsolv writes it, made in `folder` on first use. */
export function debianSolv(folder: string): Repositories {
  const path = join(folder, "main.solv");
  if (!existsSync(path)) measure(libsolv("convert", debian(folder), [path]).command, folder);
  return { ...debian(folder), files: [path] };
}

/** The `primary.xml.gz` files of BaseOS and AppStream. */
export function centos(): Repositories {
  const files = ["baseos", "appstream"].map((repo) => {
    const folder = corpusPath(`centos-stream-9/${repo}/repodata`);
    const name = readdirSync(folder).find((entry) => entry.endsWith("primary.xml.gz"));
    if (name === undefined) throw new BenchFailure(`${folder} has no primary.xml.gz`);
    return join(folder, name);
  });
  return { dist: "rpm", arch: "x86_64", files };
}

/** The path of a JSON list of Debian names. They are the first by their hash, so every run gets the same sample. */
export function randomNames(folder: string): string {
  const text = readFileSync(debian(folder).files[0], "utf8");
  const names = [...text.matchAll(/^Package: (.+)$/gm)].map(([, name]) => name);
  const byHash = new Map(names.map((name) => [createHash("sha256").update(name).digest("hex"), name]));
  const sample = [...byHash.keys()].sort().slice(0, RANDOM_INSTALLS);
  const path = join(folder, "names.json");
  writeFileSync(path, JSON.stringify(sample.map((hash) => byHash.get(hash))));
  return path;
}
