import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { isTransferError, type LoadOptions, refresh } from "../index.js";
import * as make from "../testing/repositories.js";
import { serve } from "../testing/server.js";
import * as workspace from "../testing/workspace.js";
import { allFiles, digest, file, filesIn, folder, network, packagesOf, refusal, under } from "../testing/workspace.js";

const load = (options: LoadOptions) => workspace.load({ allowUnsigned: true, ...options });
const namesOf = async (options: LoadOptions) => (await load(options)).pool.solvables().map(({ name }) => name);
const repoFile = (lines: string) => file("a.repo", `[a]\ngpgcheck=0\n${lines}`);
const INDEX = "main/binary-amd64/Packages";

describe("a URL alone", () => {
  it.each([
    ["rpm-md", make.rpmRepositoryOf("a"), "p/a.rpm"],
    ["susetags", make.susetagsRepository("a"), "data/noarch/a.rpm"],
    ["deb", { Release: make.release({ Packages: make.stanza("a") }), Packages: make.stanza("a") }, "pool/a.deb"],
    ["deb", { "Packages.gz": gzipSync(make.stanza("a")) }, "pool/a.deb"],
    ["apk", make.apkRepository("a"), "x86_64/a-1-r0.apk"],
    ["pacman", { "r.db": make.pacmanDatabase("a") }, "a.pkg.tar.zst"],
  ])("is found to be %s, with or without a final slash", async (kind, files, location) => {
    const { url, log } = await serve(under("r", files));
    for (const source of [`${url}/r`, `${url}/r/`]) {
      const loaded = await load({ repos: [source] });
      expect(loaded.sources).toEqual([{ name: "r", kind, url: `${url}/r`, trust: "none" }]);
      expect((await allFiles(loaded))[0].urls).toEqual([`${url}/r/${location}`]);
    }
    expect(log.filter((line) => line.includes("//"))).toEqual([]);
  });

  it("may name one metadata file", async () => {
    const { url } = await serve({ "Packages.gz": gzipSync(make.stanza("a")) });
    const { pool } = await load({ repos: [`${url}/Packages.gz`] });
    expect([pool.dist, pool.solvables().map(String)]).toEqual(["deb", ["a-1.amd64"]]);
  });

  it("is refused with what was tried, or for being a web page", async () => {
    const { url } = await serve({ "page/repodata/repomd.xml": "<!DOCTYPE html><html>Sign in</html>" });
    expect(await refusal(load({ repos: [url], dist: "rpm" }), url)).toBe(
      "NOT_FOUND: : there is no repository here; none of these was found: repodata/repomd.xml, content",
    );
    expect(await refusal(load({ repos: [`${url}/page`] }), url)).toBe(
      "NO_INDEX: /page/repodata/repomd.xml: the server sent an HTML page in place of the index",
    );
  });
});

describe("an apt repository", () => {
  it("may be flat, with locations from the base address", async () => {
    const { url } = await serve(
      under("base/sub", { Release: make.release({ Packages: make.stanza("a") }), Packages: make.stanza("a") }),
    );
    expect((await allFiles(await load({ repos: [`deb ${url}/base sub/`] })))[0].urls).toEqual([
      `${url}/base/pool/a.deb`,
    ]);
  });

  it("has each listed variant tried", async () => {
    const text = make.stanza("a");
    const index = make.release({ [`${INDEX}.xz`]: "absent", [`${INDEX}.gz`]: gzipSync(text), [INDEX]: text });
    const { url } = await serve(under("dists/stable", { Release: index, [`${INDEX}.gz`]: "damaged", [INDEX]: text }));
    expect(await namesOf({ repos: [`deb ${url} stable main`] })).toEqual(["a"]);
  });

  it("is read by hash while its mirror is being updated", async () => {
    const { url, files } = await serve(await make.aptRepository(["a"], undefined, "Acquire-By-Hash: yes\n"));
    const packages = files[`dists/stable/${INDEX}.gz`];
    files[`dists/stable/main/binary-amd64/by-hash/SHA256/${digest(packages)}`] = packages;
    files[`dists/stable/${INDEX}.gz`] = gzipSync(make.stanza("b"));
    expect(await namesOf({ repos: [`deb ${url} stable main`] })).toEqual(["a"]);
  });

  it("names the architecture that it lacks, and fetches no other", async () => {
    const indexes = { [INDEX]: make.stanza("a"), "main/binary-all/Packages": make.stanza("b", "all") };
    const index = make.release(
      { ...indexes, "main/binary-s390x/Packages": "absent" },
      "Architectures: all amd64 s390x\n",
    );
    const { url } = await serve(under("dists/stable", { Release: index, ...indexes }));
    const repos = [`deb ${url} stable main`];
    expect(await namesOf({ repos })).toEqual(["a", "b"]);
    expect(await refusal(load({ repos, arch: "arm64" }), url)).toBe(
      'NO_INDEX: : the suite "stable" has no index of "main" for arm64',
    );
  });

  it.each(["Architectures: amd64\n", "Architectures: all amd64\nNo-Support-for-Architecture-all: Packages\n"])(
    "with %j has binary-all left alone",
    async (fields) => {
      const index = make.release({ [INDEX]: make.stanza("a"), "main/binary-all/Packages": "absent" }, fields);
      const { url } = await serve(under("dists/stable", { Release: index, [INDEX]: make.stanza("a") }));
      expect(await namesOf({ repos: [`deb ${url} stable main`] })).toEqual(["a"]);
    },
  );

  it.each([
    ["", 0],
    ["NotAutomatic: yes\n", -499],
    ["NotAutomatic: yes\nButAutomaticUpgrades: yes\n", -400],
  ])("with %j has the priority %i", async (fields, priority) => {
    const { url } = await serve(await make.aptRepository(["a"], undefined, fields));
    expect((await load({ repos: [`deb ${url} stable main`] })).pool.repos[0].priority).toBe(priority);
  });
});

describe("mirrors", () => {
  const stale = () => ({
    ...make.rpmRepositoryOf("new"),
    "repodata/primary.gz": make.rpmRepositoryOf("old")["repodata/primary.gz"],
  });

  it("are tried in turn, also when one has an index without its parts", async () => {
    const { url } = await serve({ ...under("stale", stale()), ...under("good", make.rpmRepositoryOf("old")) });
    expect(await namesOf({ repos: [repoFile(`baseurl=${url}/gone\n ${url}/stale\n ${url}/good`)] })).toEqual(["old"]);
  });

  it("from a list never point at this machine", async () => {
    const { url, files } = await serve(under("m", make.rpmRepositoryOf("remote")));
    files.list = `# mirrors\nfile://${folder(make.rpmRepositoryOf("local"))}\n${url}/m/\n`;
    expect(await namesOf({ repos: [repoFile(`mirrorlist=${url}/list`)] })).toEqual(["remote"]);
  });

  it("from a metalink go by preference, and must have its index or an alternate", async () => {
    const [wrong, older] = [make.rpmRepositoryOf("wrong"), make.rpmRepositoryOf("older")];
    const { url, files } = await serve({ ...under("wrong", wrong), ...under("older", older), ...under("last", older) });
    const hash = (text) =>
      `<verification><hash type="md5">00</hash><hash type="sha256">${digest(text)}</hash></verification>`;
    const mirror = (name, preference) => `<url preference="${preference}">${url}/${name}/repodata/repomd.xml</url>`;
    files.metalink = `<?xml version="1.0"?><metalink xmlns:mm0="mm"><files><file name="repomd.xml">${hash("newest")}
      <mm0:alternates><mm0:alternate>${hash(older["repodata/repomd.xml"])}</mm0:alternate></mm0:alternates>
      <resources>${mirror("last", 1)}${mirror("wrong", 100)}${mirror("older", 50)}</resources></file></files></metalink>`;
    const loaded = await load({ repos: [repoFile(`metalink=${url}/metalink?repo=a&token=secret`)] });
    expect([packagesOf(loaded), loaded.sources[0].url]).toEqual([
      { a: ["older-1-1.noarch"] },
      `${url}/metalink?repo=a`,
    ]);
    expect((await allFiles(loaded))[0].urls).toEqual(
      ["wrong", "older", "last"].map((name) => `${url}/${name}/p/older.rpm`),
    );
  });

  it("that all fail leave the old cache usable", async () => {
    const { url, files } = await serve(make.rpmRepositoryOf("first"));
    const options = { repos: [url], cacheDir: folder() };
    await load(options);
    Object.assign(files, stale());
    expect(await load(options).catch(isTransferError)).toBe(true);
    expect(await namesOf({ ...options, offline: true })).toEqual(["first"]);
  });

  it("that fail are passed over with skip_if_unavailable", async () => {
    const { url } = await serve({});
    const { sources, warnings } = await load({
      repos: [repoFile(`baseurl=${url}\ntype=rpm-md\nskip_if_unavailable=1`)],
    });
    expect([sources, warnings]).toEqual([[], [expect.stringMatching(/^"a" is left out: .*repomd\.xml: /)]]);
  });
});

describe("the cache of a remote repository", () => {
  it("is refreshed conditionally, and only in the parts that are needed", async () => {
    const parts = { primary: make.primary(make.rpmEntry("a")), other: "<otherdata/>", filelists: "<filelists/>" };
    const { url, log, files } = await serve(make.rpmRepository(parts));
    const options = { repos: [url], cacheDir: folder(), allowUnsigned: true, network };
    const step = async () => [
      (await refresh(options))[0].status,
      ...log.splice(0).filter((line) => !line.endsWith(".asc")),
    ];
    expect(await step()).toEqual(["updated", "200 /repodata/repomd.xml", "200 /repodata/primary.gz"]);
    expect(await step()).toEqual(["unchanged", "304 /repodata/repomd.xml"]);
    expect([(await load(options)).fromCache, (await load(options)).fromCache]).toEqual([false, true]);
    Object.assign(files, make.rpmRepositoryOf("b"));
    expect(await namesOf(options)).toEqual(["b"]);
  });

  it("serves offline and within maxAge without a request", async () => {
    const { url, log } = await serve(make.rpmRepositoryOf("a"));
    const options = { repos: [url], cacheDir: folder() };
    expect(await refusal(load({ ...options, offline: true }), url)).toBe(
      "OFFLINE: : this is not in the cache, and nothing is fetched offline",
    );
    expect(log).toEqual([]);
    await load(options);
    log.length = 0;
    const names = [await namesOf({ ...options, offline: true }), await namesOf({ ...options, maxAge: 600 })];
    expect([names, log]).toEqual([[["a"], ["a"]], []]);
  });

  it("heals when its files are damaged", async () => {
    const { url } = await serve(make.rpmRepositoryOf("a"));
    const options = { repos: [url], cacheDir: folder() };
    await load(options);
    for (const name of filesIn(options.cacheDir).filter((one) => !one.endsWith(".json"))) {
      writeFileSync(join(options.cacheDir, name), readFileSync(join(options.cacheDir, name)).reverse());
    }
    expect(await namesOf(options)).toEqual(["a"]);
  });

  it("can be shared, turned off or unwritable", async () => {
    const { url } = await serve(make.rpmRepositoryOf("a"));
    const [cacheDir, unused] = [folder(), folder()];
    const settings = [{ cacheDir }, { cacheDir }, { cacheDir: unused, cache: false }, { cacheDir: file("x", "") }];
    const names = await Promise.all(settings.map((more) => namesOf({ repos: [url], ...more })));
    expect([names.join(), filesIn(unused)]).toEqual(["a,a,a,a", []]);
  });

  it("takes no more than the index announced", async () => {
    const { url } = await serve({ ...make.rpmRepositoryOf("a"), "repodata/primary.gz": Buffer.alloc(1 << 20) });
    const cacheDir = folder();
    expect(await refusal(load({ repos: [url], cacheDir }))).toMatch(/^(SIZE_MISMATCH|TOO_LARGE): .*primary\.gz: /);
    expect(filesIn(cacheDir).filter((name) => name.endsWith("state.json"))).toEqual([]);
  });

  it("reports progress up to the last byte", async () => {
    const { url, files } = await serve(make.rpmRepositoryOf("a"));
    const bytes = Object.values(files).reduce((sum, { length }) => sum + length, 0);
    const seen: object[] = [];
    await load({ repos: [url], onProgress: (progress) => seen.push(progress) });
    expect(seen.at(-1)).toEqual({
      files: 2,
      totalFiles: 2,
      bytes,
      totalBytes: bytes,
      current: `${url}/repodata/primary.gz`,
    });
  });
});

describe.each(["native", "libsolv"] as const)("remote file lists under the %s policy", (policy) => {
  const format = '<rpm:requires><rpm:entry name="/opt/x"/></rpm:requires>';
  const files = () =>
    make.rpmRepository({
      primary: make.primary(make.rpmEntry("a"), make.rpmEntry("b", { format })),
      filelists: `<filelists><package pkgid="${digest("a")}" name="a" arch="noarch"><file>/opt/x</file></package></filelists>`,
    });

  it("are fetched once a path has no provider, and are then in the cache", async () => {
    const { url, log } = await serve(files());
    const options = { repos: [url], cacheDir: folder(), policy };
    await load(options);
    const loaded = await load(options);
    if (policy === "native") expect(await loaded.fetchFileLists()).toBe(false);
    expect([loaded.pool.whatProvides("/opt/x"), loaded.needsFileLists, /filelists/.test(log.join())]).toEqual([
      [],
      true,
      false,
    ]);
    expect([await loaded.fetchFileLists(), await loaded.fetchFileLists()]).toEqual([true, false]);
    for (const { pool } of [loaded, await load({ ...options, offline: true })]) {
      expect(pool.whatProvides("/opt/x").map(String)).toEqual(["a-1-1.noarch"]);
    }
  });

  it("are done without, with a warning, if the server lacks them", async () => {
    const server = await serve(files());
    delete server.files["repodata/filelists.gz"];
    const loaded = await load({ repos: [repoFile(`baseurl=${server.url}`)], policy });
    loaded.pool.whatProvides("/opt/x");
    expect([await loaded.fetchFileLists(), loaded.needsFileLists]).toEqual([false, false]);
    expect(loaded.warnings).toEqual([expect.stringMatching(/filelists\.gz: .*; only the paths in primary are known$/)]);
  });
});
