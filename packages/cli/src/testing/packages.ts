import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";

/** A package with one file, `/opt/NAME/version`. */
export interface Recipe {
  readonly name: string;
  readonly version: string;
  /** Lines of its control file, spec file or `.PKGINFO`. */
  readonly fields?: readonly string[];
}

/** Whether all these programs are installed. */
export function hasTools(...names: string[]): boolean {
  return names.every((name) => spawnSync("sh", ["-c", 'command -v "$0"', name]).status === 0);
}

/** Runs a program that must succeed, and returns its output. */
export function run(program: string, ...args: string[]): string {
  return execFileSync(program, args, { encoding: "utf8", stdio: "pipe", env: { ...process.env, LC_ALL: "C" } });
}

function inScratch(files: Record<string, string>, work: (folder: string) => void): void {
  const folder = mkdtempSync(join(tmpdir(), "solvkit-build-"));
  try {
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      writeFileSync(join(folder, name), content);
    }
    work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Builds a `.deb` into `dest` with dpkg-deb. */
export function buildDeb(dest: string, { name, version, fields = [] }: Recipe): void {
  const control = [
    `Package: ${name}`,
    `Version: ${version}`,
    "Architecture: all",
    "Maintainer: Shop <shop@shop.example>",
  ];
  const text = [...control, ...fields, `Description: The ${name}`, " It takes two lines.", ""].join("\n");
  mkdirSync(dest, { recursive: true });
  inScratch({ "p/DEBIAN/control": text, [`p/opt/${name}/version`]: version }, (folder) => {
    run("dpkg-deb", "--root-owner-group", "-Zgzip", "--build", join(folder, "p"), dest);
  });
}

/** Builds an `.rpm` into `dest` with rpmbuild. */
export function buildRpm(dest: string, { name, version, fields = [] }: Recipe): void {
  const head = [
    `Name: ${name}`,
    `Version: ${version}`,
    "Release: 1",
    "BuildArch: noarch",
    "License: MIT",
    "Vendor: Shop",
  ];
  const install = [`mkdir -p %{buildroot}/opt/${name}`, `printf ${version} > %{buildroot}/opt/${name}/version`];
  const body = ["%description", "Tills & <more>", "%install", ...install, "%files", `/opt/${name}`, ""];
  mkdirSync(dest, { recursive: true });
  inScratch({ spec: [...head, `Summary: The ${name}`, "AutoReqProv: no", ...fields, ...body].join("\n") }, (folder) => {
    const macros = [
      `_topdir ${folder}`,
      `_rpmdir ${dest}`,
      "_rpmfilename %%{NAME}-%%{VERSION}.rpm",
      "__os_install_post %{nil}",
    ];
    run("rpmbuild", "-bb", ...macros.flatMap((macro) => ["--define", macro]), join(folder, "spec"));
  });
}

/** Builds a package with a `.PKGINFO`, as pacman and apk have them, into the file `dest` with tar. */
export function buildTarball(dest: string, { name, version, fields = [] }: Recipe): void {
  const info = [`pkgname = ${name}`, `pkgver = ${version}`, `pkgdesc = The ${name}`, "size = 1", ...fields, ""];
  mkdirSync(dirname(dest), { recursive: true });
  inScratch({ ".PKGINFO": info.join("\n"), [`opt/${name}/version`]: version }, (folder) => {
    run("tar", "-czf", dest, "--format=ustar", "-C", folder, ".PKGINFO", "opt");
  });
}
