import { mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { refresh } from "../index.js";
import * as make from "../testing/repositories.js";
import { serve } from "../testing/server.js";
import { makeSigner } from "../testing/signer.js";
import {
  allFiles,
  digest,
  file,
  folder,
  load,
  network,
  packagesOf,
  put,
  refusal,
  under,
} from "../testing/workspace.js";

const offline = (root: string) => load({ root, offline: true });
const placesOf = async (root: string) => (await allFiles(await offline(root))).map(({ urls, trust }) => [urls, trust]);

describe("a Debian system", () => {
  const lists = "var/lib/apt/lists/localhost:1_my%5frepo_dists";
  const files = {
    "etc/apt/sources.list": "deb http://me:secret@localhost:1/my_repo/ stable main\n",
    "etc/apt/sources.list.d/more.sources":
      "Types: deb\nURIs: http://localhost:1/my_repo\nSuites: next\nComponents: main\n",
    "etc/apt/sources.list.d/old.list.save": "not read",
    "var/lib/dpkg/arch": "amd64\ni386\n",
    "var/lib/dpkg/status": `${make.installedStanza("a")}Package: gone\nStatus: deinstall ok config-files\nVersion: 1\n`,
    "var/lib/dpkg/status.d/b": "Package: b\nVersion: 1\nArchitecture: all\n",
    "var/lib/dpkg/status.d/b.md5sums": "not read",
    [`${lists}_stable_main_binary-amd64_Packages.gz`]: gzipSync(make.stanza("c")),
    [`${lists}_stable_main_binary-i386_Packages`]: make.stanza("c", "i386"),
    [`${lists}_unused_main_binary-amd64_Packages`]: make.stanza("stale"),
  };

  it("has its status, its architectures and the lists of its sources", async () => {
    const loaded = await offline(folder(files));
    expect(packagesOf(loaded)).toEqual({ "@System": ["a-1.amd64", "b-1.all"], stable: ["c-1.amd64", "c-1.i386"] });
    expect(loaded.pool.archPolicy).toBe("amd64:i386");
    expect(loaded.warnings).toEqual([
      'http://localhost:1/my_repo: "next" is left out, since its metadata was never downloaded',
    ]);
    expect((await allFiles(loaded))[0].urls).toEqual(["http://localhost:1/my_repo/pool/c.deb"]);
  });

  it("gives only its packages when repositories are named", async () => {
    const loaded = await load({ root: folder(files), repos: [`r=${file("Packages", make.stanza("x"))}`] });
    expect(packagesOf(loaded)).toEqual({ "@System": ["a-1.amd64", "b-1.all"], r: ["x-1.amd64"] });
  });

  it("without lists has them fetched with its own keys and logins", async () => {
    const signer = await makeSigner("vendor");
    const server = await serve(await make.aptRepository(["a"], signer));
    const root = folder({
      "etc/apt/sources.list": `deb ${server.url} stable main`,
      "etc/apt/trusted.gpg.d/vendor.gpg": signer.binary,
      "etc/apt/auth.conf.d/a.conf": `machine ${server.url} login me password secret`,
    });
    expect(packagesOf(await load({ root }))).toEqual({ "@System": [], stable: ["a-1.amd64"] });
    expect(new Set(server.logins)).toEqual(new Set([`Basic ${btoa("me:secret")}`]));
  });

  it("uses its lists as they are, until a refresh brings newer ones", async () => {
    const server = await serve(await make.aptRepository(["new"]));
    const root = folder({
      "etc/apt/sources.list": `deb [trusted=yes] ${server.url} stable main`,
      [`var/lib/apt/lists/${server.host}_dists_stable_main_binary-amd64_Packages`]: make.stanza("old"),
    });
    const options = { root, arch: "amd64", cacheDir: folder(), network };
    expect([packagesOf(await load(options)).stable, server.log]).toEqual([["old-1.amd64"], []]);
    await refresh(options);
    server.log.length = 0;
    expect([packagesOf(await load(options)).stable, server.log]).toEqual([["new-1.amd64"], []]);
  });
});

describe("other systems", () => {
  it("dnf: the database, the cache with its mirrors, the enabled streams and the exclusions", async () => {
    const root = folder({
      "usr/lib/sysimage/rpm/Packages.db": make.rpmDatabase("a"),
      "etc/dnf/dnf.conf": "[main]\ngpgcheck=1\nexclude=bad*",
      "etc/dnf/modules.d/db.module": "[db]\nstream=2\nstate=enabled\n[gone]\nstream=1\nstate=enabled",
      "etc/yum.repos.d/a.repo": "[app]\nmirrorlist=http://localhost:1/l\n[base]\nbaseurl=http://localhost:1/b",
      ...under("var/cache/dnf/app-0123456789abcdef", {
        ...make.modularRepository(),
        mirrorlist: "http://localhost:2/a",
      }),
      ...under("var/cache/libdnf5/base-0123456789abcdef", make.rpmRepositoryOf("bad-one")),
    });
    expect(packagesOf(await offline(root))).toEqual({ "@System": ["a-1-1.noarch"], app: ["db-1-2.noarch"], base: [] });
    expect((await placesOf(root))[0]).toEqual([["http://localhost:2/a/p/db.rpm"], "packages"]);
  });

  it("zypper: the raw cache", async () => {
    const root = folder({
      "etc/zypp/repos.d/oss.repo": "[oss]\nbaseurl=http://localhost:1/\npath=/oss\ntype=yast2",
      ...under("var/cache/zypp/raw/oss", { ...make.susetagsRepository("a"), "content.asc": "checked" }),
    });
    expect(await placesOf(root)).toEqual([[["http://localhost:1/oss/data/noarch/a.rpm"], "index"]]);
  });

  it("pacman: the local and the sync databases", async () => {
    const root = folder({
      "etc/pacman.conf": "[options]\nDBPath = /db/\n[core]\nServer = http://localhost:1/$repo",
      "db/local/a-1-1/desc": make.pacmanDesc("a"),
      "db/sync/core.db": make.pacmanDatabase("b"),
    });
    expect(packagesOf(await offline(root))).toEqual({ "@System": ["a-1-1.any"], core: ["b-1-1.any"] });
    expect(await placesOf(root)).toEqual([[["http://localhost:1/core/b.pkg.tar.zst"], "packages"]]);
  });

  it("apk: the database, a cached index, and a tagged repository that is off until asked for", async () => {
    const url = "http://localhost:1/main";
    const root = folder({
      "lib/apk/db/installed": "P:a\nV:1-r0\nA:x86_64\n\n",
      "etc/apk/repositories": `${url}\n@next /srv/edge\n`,
      [`var/cache/apk/APKINDEX.${digest(url, "sha1").slice(0, 8)}.tar.gz`]:
        make.apkRepository("b")["x86_64/APKINDEX.tar.gz"],
      ...under("srv/edge", make.apkRepository("c")),
    });
    const state = async (tags: string[]) =>
      (await load({ root, offline: true, tags })).pool.repos.map((repo) =>
        [repo.name, repo.priority, repo.disabled].join(),
      );
    expect(await state([])).toEqual(["@System,0,false", "main,0,false", "edge,-100,true"]);
    expect((await state(["next"]))[2]).toBe("edge,-100,false");
    expect((await placesOf(root))[0]).toEqual([[`${url}/x86_64/b-1-r0.apk`], "index"]);
  });
});

describe("a root", () => {
  it("has nothing installed if it is empty, and is an error if it is missing", async () => {
    const root = folder();
    expect(packagesOf(await offline(root))).toEqual({ "@System": [] });
    expect(await refusal(offline(`${root}/x`), root)).toBe("FILE_NOT_FOUND: /x: no such file or folder");
  });

  it("keeps its links to itself", async () => {
    const outside = folder({ "Packages.db": make.rpmDatabase("outside") });
    const root = folder({ [`${outside}/Packages.db`]: make.rpmDatabase("inside") });
    mkdirSync(join(root, "var/lib"), { recursive: true });
    symlinkSync(outside, join(root, "var/lib/rpm"));
    expect(packagesOf(await offline(root))).toEqual({ "@System": ["inside-1-1.noarch"] });
  });

  it("refuses a link out of pacman's database", async () => {
    const root = folder({ "var/lib/pacman/local/ALPM_DB_VERSION": "9" });
    symlinkSync(folder({ desc: make.pacmanDesc("a") }), join(root, "var/lib/pacman/local/a-1-1"));
    expect(await refusal(offline(root), root)).toBe(
      "UNSAFE_PATH: /var/lib/pacman/local/a-1-1: this link in the package database leads out of the root",
    );
  });

  it("is not taken for empty when its database cannot be read", async () => {
    const root = put(folder(), { "var/lib/rpm/rpmdb.sqlite": "garbage" });
    expect(await refusal(offline(root), root)).toMatch(/^WRONG_FORMAT: \/var\/lib\/rpm\/rpmdb.sqlite: /);
  });
});
