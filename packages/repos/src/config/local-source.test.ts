import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { nativeArch } from "../index.js";
import * as make from "../testing/repositories.js";
import { allFiles, digest, type Files, file, folder, load, packagesOf, refusal, under } from "../testing/workspace.js";

const KINDS: [kind: string, files: Files, dist: string, found: string, location: string][] = [
  ["apt", await make.aptRepository(["a"]), "deb", "a-1.amd64", "pool/a.deb"],
  ["flat", { Packages: make.stanza("a") }, "deb", "a-1.amd64", "pool/a.deb"],
  ["bare dists", { "dists/s/main/binary-amd64/Packages": make.stanza("a") }, "deb", "a-1.amd64", "pool/a.deb"],
  ["rpm-md", make.rpmRepositoryOf("a"), "rpm", "a-1-1.noarch", "p/a.rpm"],
  ["susetags", make.susetagsRepository("a"), "rpm", "a-1-1.noarch", "data/noarch/a.rpm"],
  ["pacman", { "core.db": make.pacmanDatabase("a") }, "arch", "a-1-1.any", "a.pkg.tar.zst"],
  ["apk", make.apkRepository("a"), "apk", "a-1-r0.x86_64", "x86_64/a-1-r0.apk"],
  ["rpm files", { "x/y/a.rpm": await make.rpmFile("a"), README: "" }, "rpm", "a-1-1.noarch", "x/y/a.rpm"],
  ["rpm files alone", { "a.rpm": await make.rpmFile("a") }, "rpm", "a-1-1.noarch", "a.rpm"],
  ["deb files", { "a.deb": make.debFile("a") }, "deb", "a-1.all", "a.deb"],
  ["apk files", { "a.apk": make.apkRepository("a")["x86_64/a-1-r0.apk"] }, "apk", "a-1-r0.x86_64", "a.apk"],
];

describe("a folder", () => {
  it.each(KINDS)("of %s sets the distribution and locates its packages", async (_, files, dist, found, location) => {
    const path = folder(files);
    const loaded = await load({ repos: [`r=${path}`] });
    expect([loaded.pool.dist, packagesOf(loaded), loaded.warnings]).toEqual([dist, { r: [found] }, []]);
    expect((await allFiles(loaded)).map(({ urls, trust }) => [urls, trust])).toEqual([
      [[`file://${path}/${location}`], "local"],
    ]);
  });

  it("gives a repository for each suite, and none for a link to one", async () => {
    const path = folder({
      "dists/new/main/binary-amd64/Packages": make.stanza("a"),
      "dists/old/extra/binary-amd64/Packages": make.stanza("b"),
    });
    symlinkSync("new", join(path, "dists/stable"));
    expect(packagesOf(await load({ repos: [path] }))).toEqual({ new: ["a-1.amd64"], old: ["b-1.amd64"] });
  });

  it("reads optional parts only on request, and warns of one that is missing", async () => {
    const files = make.rpmRepository({
      primary: make.primary(make.rpmEntry("a")),
      group: "<comps><group><id>tools</id></group></comps>",
      updateinfo: '<updates><update version="1"><id>fix</id></update></updates>',
      other: "<otherdata/>",
    });
    delete files["repodata/other.gz"];
    const path = folder(files);
    expect(packagesOf(await load({ repos: [`r=${path}`] }))).toEqual({ r: ["a-1-1.noarch"] });
    const full = await load({ repos: [path], parts: ["groups", "patches", "changelogs"] });
    expect(full.pool.solvables().map(({ name }) => name)).toEqual(["a", "patch:fix", "group:tools"]);
    expect(full.warnings).toEqual([`${path}/repodata/repomd.xml: it lists repodata/other.gz, which is missing`]);
  });

  it("applies modules under the native policy only, and describes their metadata", async () => {
    const files = make.modularRepository();
    const path = folder(files);
    const repos = [`r=${path}`];
    const loaded = await load({ repos });
    expect([packagesOf(loaded), loaded.moduleStreams]).toEqual([{ r: ["db-1-1.noarch"] }, ["db:1"]]);
    expect(packagesOf(await load({ repos, modules: { enable: ["db:2"] } }))).toEqual({ r: ["db-1-2.noarch"] });
    expect(packagesOf(await load({ repos, policy: "libsolv" })).r).toHaveLength(2);
    expect(await loaded.describeSources()).toEqual([
      {
        ...{ name: "r", kind: "rpm-md", url: `file://${path}`, trust: "local" },
        indexChecksum: `sha256:${digest(files["repodata/repomd.xml"])}`,
        modules: {
          urls: [`file://${path}/repodata/modules.gz`],
          checksum: `sha256:${digest(files["repodata/modules.gz"])}`,
        },
      },
    ]);
  });
});

describe("several sources", () => {
  it("are loaded after what is installed, in order, under names of their own", async () => {
    const [one, two] = ["a", "b"].map((name) => file("main/Packages", make.stanza(name)));
    const loaded = await load({ repos: [one, two], installed: file("status", make.installedStanza("c")) });
    expect(packagesOf(loaded)).toEqual({ "@System": ["c-1.amd64"], main: ["a-1.amd64"], "main-2": ["b-1.amd64"] });
    expect(loaded.pool.solvables().map((solvable) => solvable.isInstalled)).toEqual([true, false, false]);
  });

  it("must be of one distribution", async () => {
    const path = folder(make.rpmRepositoryOf("a"));
    expect(await refusal(load({ repos: [file("Packages", make.stanza("a")), path] }), path)).toBe(
      "INVALID_SOURCE: file://: this is a repository of rpm packages, but the pool is for deb packages",
    );
  });

  it("rank by their order for pacman, and by a priority that is given", async () => {
    const repos = [file("one.db", make.pacmanDatabase("a")), file("two.db", make.pacmanDatabase("a", "2-1"))];
    const best = async (options: object) => {
      const { pool } = await load({ repos, ...options });
      return pool.bestSolvables(pool.solvables()).map(String);
    };
    expect(await best({})).toEqual(["a-1-1.any"]);
    expect(await best({ policy: "libsolv" })).toEqual(["a-2-1.any"]);
    expect(await best({ repos: [repos[0], { source: repos[1], priority: 5 }] })).toEqual(["a-2-1.any"]);
  });

  it("are joined by package files", async () => {
    const path = file("b.deb", make.debFile("b"));
    const loaded = await load({ repos: [file("Packages", make.stanza("a"))], packageFiles: [path, path] });
    expect(loaded.commandLine.map(String)).toEqual(["b-1.all", "b-1.all"]);
    const content = make.debFile("b");
    expect((await allFiles(loaded))[1]).toEqual({
      ...{ repo: "@commandline", dist: "deb", urls: [`file://${path}`], trust: "local" },
      ...{ size: content.length, checksum: `sha256:${digest(content)}` },
    });
  });
});

describe("the pool's settings", () => {
  it("spell the architecture as the distribution does", async () => {
    const [deb, rpm] = [file("Packages", make.stanza("a")), folder(make.rpmRepositoryOf("a"))];
    const archOf = async (source: string, arch?: string) => (await load({ repos: [source], arch })).pool.arch;
    expect([await archOf(deb, "aarch64"), await archOf(rpm, "arm64")]).toEqual(["arm64", "aarch64"]);
    expect([await archOf(deb), await archOf(rpm)]).toEqual([nativeArch("deb"), nativeArch("rpm")]);
  });

  it.each([
    ["1.fc40", "native", true],
    ["1.fc40", "libsolv", false],
    ["lp155.1", "native", false],
  ] as const)("use colours for the release %s under the %s policy: %s", async (release, policy, expected) => {
    const primary = make.primary(make.rpmEntry("a", { release }));
    const usesColors = async (source: string) =>
      (await load({ repos: [source], policy })).pool.flags.implicitObsoleteUsesColors;
    expect(await usesColors(folder(make.rpmRepository({ primary })))).toBe(expected);
    expect(await usesColors(file("primary.xml", primary))).toBe(false);
  });
});

describe("what is installed", () => {
  it.each([
    ["status.d", { "status.d/a": "Package: a\nVersion: 1\nArchitecture: all\n" }, "a-1.all"],
    ["rpm", { "Packages.db": make.rpmDatabase("a") }, "a-1-1.noarch"],
    ["pacman", { "local/ALPM_DB_VERSION": "9", "local/a-1-1/desc": make.pacmanDesc("a") }, "a-1-1.any"],
    ["apk", { installed: "P:a\nV:1-r0\nA:x86_64\n\n" }, "a-1-r0.x86_64"],
    ["any repository", make.rpmRepositoryOf("a"), "a-1-1.noarch"],
  ])("may be the folder of %s", async (_, files, found) => {
    expect(packagesOf(await load({ repos: [], installed: folder(files) }))).toEqual({ "@System": [found] });
  });
});

describe("bad input", () => {
  it.each([
    ["/missing", {}, "FILE_NOT_FOUND: /missing: no such file or folder"],
    ["/x", { x: "" }, "EMPTY_INPUT: /x: the file is empty"],
    ["/x", { "x/notes": "hello" }, "WRONG_FORMAT: /x: the folder holds no repository, package database or packages"],
    ["/x", { "x/repodata/y": "" }, "NO_INDEX: /x/repodata/repomd.xml: the repository's index is missing"],
    [
      "/x",
      under("x", { "dists/s/main/binary-s390x/Packages": "" }),
      'NO_INDEX: /x: the suite "s" has no packages for amd64',
    ],
  ])("at %s is named with its cause", async (name, files, expected) => {
    const path = folder(files);
    expect(await refusal(load({ repos: [path + name] }), path)).toBe(expected);
  });

  it("in repomd.xml cannot lead out of the repository", async () => {
    const index = '<repomd><data type="primary"><location href="../primary.xml"/></data></repomd>';
    const path = folder({ "r/repodata/repomd.xml": index, "primary.xml": make.primary() });
    expect(await refusal(load({ repos: [join(path, "r")] }))).toMatch(/^UNSAFE_PATH/);
  });

  it("does not show the password of a mistyped source", async () => {
    for (const source of ["debb https://me:secret@localhost/x s main", "http://me:secret@/x?token=secret"]) {
      expect(await refusal(load({ repos: [source] }))).toMatch(/^(FILE_NOT_FOUND|INVALID_CONFIG)(?!.*secret)/);
    }
  });
});
