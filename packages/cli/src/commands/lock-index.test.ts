import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { buildDeb, buildRpm, buildTarball, hasTools, run } from "../testing/packages.js";
import { workspace } from "../testing/run.js";

const isRoot = process.getuid?.() === 0;

/** Locks `till` from the packages that `build` makes, and downloads it into `out` with an index. */
function served(arch: string, build: (repo: string) => void) {
  const { folder, solvkit, write } = workspace();
  const at = (path: string) => join(folder, path);
  build(at("repo"));
  expect(solvkit(`lock till --repo repo --arch ${arch} -o lock`)).toMatchObject({ status: 0 });
  expect(solvkit("download --lockfile lock --dest out --index")).toMatchObject({ status: 0, stderr: "" });
  return { at, write, solvkit };
}

describe("download --index", { timeout: 60_000 }, () => {
  test.skipIf(!hasTools("dpkg-deb", "apt-get"))("serves apt", () => {
    const { at, write } = served("amd64", (repo) => {
      buildDeb(repo, { name: "till", version: "1:2+b1", fields: ["Pre-Depends: money (>= 1)", "Size: 1"] });
      buildDeb(repo, { name: "coins", version: "1", fields: ["Provides: money (= 1)"] });
    });
    write("apt/etc/apt/sources.list", `deb [trusted=yes] copy:${at("out")} ./\n`);
    write("apt/var/lib/dpkg/status", "");
    write("apt.conf", `Dir "${at("apt")}"; APT::Architecture "amd64"; APT::Sandbox::User "root";`);
    for (const name of ["lib/apt/lists", "cache/apt/archives"])
      mkdirSync(at(`apt/var/${name}/partial`), { recursive: true });
    const apt = (...args: string[]) => run("env", `APT_CONFIG=${at("apt.conf")}`, "apt-get", ...args);
    apt("update");
    apt("install", "--download-only", "-y", "till");
    expect(readdirSync(at("apt/var/cache/apt/archives")).filter((name) => name.endsWith(".deb"))).toEqual([
      "coins_1_all.deb",
      "till_1%3a2+b1_all.deb",
    ]);
  });

  const rpms = (repo: string) => {
    const fields = [
      "Epoch: 3",
      "Requires(pre): /opt/paper/version",
      "Requires: (money >= 1 or cards)",
      "Recommends: bell",
    ];
    buildRpm(repo, { name: "till", version: "2", fields });
    buildRpm(repo, { name: "coins", version: "1", fields: ["Provides: money = 1:1-1", "Conflicts: till < 3:2"] });
    for (const name of ["paper", "bell"]) buildRpm(repo, { name, version: "1" });
  };

  test.skipIf(!isRoot || !hasTools("rpmbuild", "dnf"))("serves dnf", () => {
    const { at } = served("x86_64", rpms);
    const place = [`--installroot=${at("root")}`, "--releasever=1", "--setopt=reposdir=/dev/null", "--noplugins"];
    run("dnf", ...place, `--repofrompath=out,${at("out")}`, "--repo=out", "--nogpgcheck", "-y", "install", "till");
    expect(readdirSync(at("root/opt"))).toEqual(["bell", "coins", "paper", "till"]);
  });

  test.skipIf(!isRoot || !hasTools("rpmbuild", "zypper"))("serves zypper", () => {
    const { at } = served("x86_64", rpms);
    run("zypper", "--root", at("root"), "-n", "addrepo", "--no-gpgcheck", at("out"), "out");
    run("zypper", "--root", at("root"), "-n", "install", "--recommends", "till");
    expect(readdirSync(at("root/opt"))).toEqual(["bell", "coins", "paper", "till"]);
  });

  test.skipIf(!hasTools("rpmbuild", "createrepo_c"))("lists the dependencies that createrepo_c lists", () => {
    const { at } = served("x86_64", rpms);
    run("createrepo_c", "--simple-md-filenames", "--general-compress-type=gz", at("repo"));
    const entries = (repo: string) =>
      gunzipSync(readFileSync(at(`${repo}/repodata/primary.xml.gz`)))
        .toString()
        .replace(/&gt;/g, "&#62;")
        .match(/<rpm:entry .*?\/>/g)
        ?.sort();
    expect(entries("out")).toEqual(entries("repo"));
  });

  test.skipIf(!isRoot || !hasTools("tar", "pacman"))("serves pacman", () => {
    const long = "coins".repeat(19);
    const { at, write } = served("x86_64", (repo) => {
      const build = (name: string, version: string, ...fields: string[]) =>
        buildTarball(`${repo}/${name}-${version}-any.pkg.tar.gz`, { name, version, fields: ["arch = any", ...fields] });
      build("till", "1:2-1", "depend = money>=1");
      build(long, "1-1", "provides = money=1");
    });
    write(
      "pacman.conf",
      `[options]\nArchitecture = x86_64\n[solvkit]\nSigLevel = Never\nServer = file://${at("out")}\n`,
    );
    mkdirSync(at("root/db"), { recursive: true });
    const place = [
      "--config",
      at("pacman.conf"),
      "--root",
      at("root"),
      "--dbpath",
      at("root/db"),
      "--cachedir",
      at("root"),
    ];
    const quiet = ["--logfile", at("log"), "--hookdir", at("root/db"), "--gpgdir", at("root/db"), "--noconfirm"];
    run("pacman", ...place, ...quiet, "-Sy", "till");
    expect(readdirSync(at("root/opt"))).toEqual([long, "till"]);
  });

  test.skipIf(!hasTools("tar"))("gives apk a folder for each architecture, which solvkit reads back", () => {
    const { at, solvkit } = served("x86_64,aarch64", (repo) => {
      buildTarball(`${repo}/till-2-r0.apk`, {
        name: "till",
        version: "2-r0",
        fields: ["arch = noarch", "depend = a", "depend = b>1"],
      });
      buildTarball(`${repo}/a-1-r0.apk`, { name: "a", version: "1-r0", fields: ["arch = noarch", "provides = b=2"] });
    });
    expect(readdirSync(at("out"))).toEqual(["aarch64", "x86_64"]);
    const till = readFileSync(at("out/aarch64/till-2-r0.apk"));
    expect(run("tar", "-xzOf", at("out/aarch64/APKINDEX.tar.gz"), "APKINDEX").split("\n\n")[1].split("\n")).toEqual([
      `C:Q1${createHash("sha1").update(till).digest("base64")}`,
      ...["P:till", "V:2-r0", "A:aarch64", `S:${till.length}`, "I:1", "T:The till", "D:a b>1"],
    ]);
    const { steps } = JSON.parse(solvkit("install till --repo out --arch aarch64 --json").stdout);
    expect(steps.map((step) => step.package.name)).toEqual(["a", "till"]);
  });
});
