import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, onTestFinished, test } from "vitest";
import { checkLock, createLock, downloadLock, type LockOptions, readLock, writeLock } from "../index.js";
import { debian, dpkgStatus, fileWith, folderWith, primary } from "../testing/repositories.js";

const cache = false;

function project(...packages: string[]) {
  const folder = folderWith({ Packages: debian(...packages) });
  const path = join(folder, "image.lock");
  return {
    folder,
    path,
    publish: (...next: string[]) => writeFileSync(join(folder, "Packages"), debian(...next)),
    lock: (options: LockOptions) =>
      writeLock(path, { repos: [`main=${folder}/Packages`], arch: "amd64", cache, ...options }),
    versions: async () =>
      (await readLock(path)).architectures.amd64.packages.map(({ name, evr }) => `${name} ${evr}`).sort(),
    async staleness(options = {}) {
      const result = await checkLock(path, { cache, ...options });
      return "changes" in result ? result.changes.map(({ text }) => text) : "unsolvable";
    },
  };
}

test("a lock lists the packages in order, with their files and direct edges", async () => {
  const { folder, lock, path } = project(
    "app 1:2+x all; Depends: lib; Recommends: doc",
    "lib 1; Source: libs",
    "doc 1",
  );
  await lock({ install: ["app"] });
  const { packages } = (await readLock(path)).architectures.amd64;
  expect(packages.map(({ name, sourcePackage }) => `${name} ${sourcePackage}`)).toEqual([
    "doc doc",
    "lib libs",
    "app app",
  ]);
  expect({ ...packages[2], url: decodeURIComponent(packages[2].url) }).toEqual({
    name: "app",
    evr: "1:2+x",
    arch: "all",
    repo: "main",
    url: `${pathToFileURL(folder)}/pool/app_1:2+x_all.deb`,
    size: 17,
    checksum: expect.stringMatching(/^sha256:[\da-f]{64}$/),
    trust: "local",
    purl: "pkg:deb/debian/app@1:2%2Bx?arch=all",
    sourcePackage: "app",
    sourceEvr: "1:2+x",
    dependencies: ["lib-1.amd64"],
    weakDependencies: ["doc-1.amd64"],
  });
});

test("an rpm's purl has its vendor and its epoch", async () => {
  const repos = [fileWith(primary("Tool++ 3:1.2-4.el9; vendor: Fedora Project"))];
  const result = await createLock({ repos, arch: "x86_64", cache, install: ["Tool++"] });
  expect(result.ok && result.lockfile.architectures.x86_64.packages[0].purl).toBe(
    "pkg:rpm/fedora/Tool%2B%2B@1.2-4.el9?arch=x86_64&epoch=3",
  );
});

test("the same requests give the same bytes, in any order and on top of their own result", async () => {
  const { lock, path } = project("a 1 all; Depends: x | y", "b 1 all; Depends: y | x", "x 1 all", "y 1 all");
  await lock({ install: ["a", "b"], arch: ["amd64", "arm64"] });
  const first = readFileSync(path, "utf8");
  await writeLock(path, { cache });
  expect(readFileSync(path, "utf8")).toBe(first);
  writeFileSync(path, "");
  await lock({ install: ["b", "a", "b"], arch: ["arm64", "x86_64"] });
  expect(readFileSync(path, "utf8")).toBe(first);
});

test("each architecture is solved apart, and a failure names its own and writes nothing", async () => {
  const { folder, lock } = project("app 1 all; Depends: lib", "lib 1 amd64", "lib 2 arm64");
  const failure = await lock({ install: ["app"], arch: ["amd64", "riscv64"] });
  expect(JSON.parse(JSON.stringify(failure))).toMatchObject({ ok: false, arch: "riscv64" });
  expect(readdirSync(folder)).toEqual(["Packages"]);
  const result = await lock({ install: ["app"], arch: ["amd64", "arm64"] });
  const targets = result.ok ? Object.values(result.lockfile.architectures) : [];
  expect(targets.map(({ packages }) => packages[1].dependencies)).toEqual([["lib-1.amd64"], ["lib-2.arm64"]]);
});

test("on a base image only the change is locked, and what is gone is named", async () => {
  const { lock, path } = project("app 1; Depends: lib (>= 2), relic, shell", "lib 2", "shell 1");
  const installed = fileWith(dpkgStatus("lib 1", "relic 1", "shell 1"));
  const result = await lock({ install: ["app"], installed });
  const { base, packages } = (await readLock(path)).architectures.amd64;
  expect(packages.map(({ name, replaces }) => [name, replaces])).toEqual([
    ["lib", ["lib-1.amd64"]],
    ["app", undefined],
  ]);
  expect(base).toMatchObject({ packages: 3, unavailable: ["lib-1.amd64", "relic-1.amd64"], erase: [] });
  expect(result.notes).toEqual(["amd64: installed, but no longer in any repository: lib-1.amd64, relic-1.amd64"]);
  writeFileSync(installed, dpkgStatus("lib 1", "relic 2", "shell 1"));
  expect(await checkLock(path, { cache })).toMatchObject({ ok: false, changes: [{ kind: "base" }] });
});

describe("with newer versions in the repository", () => {
  const old = ["app 1; Depends: lib (= 1), zip", "lib 1", "zip 1", "extra 1"];
  const newer = [...old, "app 2; Depends: lib (= 2), zip", "lib 2", "zip 2"];

  test.each<[LockOptions, string[]]>([
    [{}, ["app 1", "lib 1", "zip 1"]],
    [{ best: true, prefer: ["zip"] }, ["app 1", "lib 1", "zip 1"]],
    [{ install: ["app", "extra"] }, ["app 1", "extra 1", "lib 1", "zip 1"]],
    [{ update: ["zip"] }, ["app 1", "lib 1", "zip 2"]],
    [{ update: ["lib"] }, ["app 2", "lib 2", "zip 1"]],
    [{ update: "all" }, ["app 2", "lib 2", "zip 2"]],
  ])("locking again with %j", async (options, expected) => {
    const { lock, publish, path, versions } = project(...old);
    await lock({ install: ["app"] });
    publish(...newer);
    await writeLock(path, { cache, ...options });
    expect(await versions()).toEqual(expected);
  });

  test("the lock is stale until it is written again, even though that keeps the pin", async () => {
    const { lock, publish, staleness } = project(...old);
    await lock({ install: ["app"] });
    publish(...old, "zip 2");
    expect(await staleness()).toEqual(["zip 2 is available; 1 is locked"]);
    expect(await staleness({ ignoreNewer: true })).toEqual([]);
    await lock({});
    expect(await staleness()).toEqual([]);
  });
});

test.each<[string, string[], unknown]>([
  ["an unrelated package", ["app 1; Depends: lib", "lib 1", "other 1"], []],
  ["a pin that is gone", ["app 1; Depends: lib", "lib 2"], ["change lib from 1 to 2"]],
  ["a rebuilt file", ["app 1; Depends: lib", `lib 1; SHA512: ${"0".repeat(128)}`], ["the file of lib 1 has changed"]],
  ["a dropped dependency", ["app 1", "lib 1"], ["drop lib 1"]],
  ["a missing dependency", ["app 1; Depends: lib"], "unsolvable"],
])("a check after %s", async (_, packages, expected) => {
  const { lock, publish, staleness } = project("app 1; Depends: lib", "lib 1");
  await lock({ install: ["app"] });
  publish(...packages);
  expect(await staleness()).toEqual(expected);
});

test("a check notices another request", async () => {
  const { lock, staleness } = project("a 1", "b 1");
  await lock({ install: ["a"] });
  expect(await staleness({ install: ["a", "b"] })).toEqual(["the request has changed", "add b 1"]);
});

test("a file that is no lock is never overwritten", async () => {
  const { lock, path } = project("a 1");
  writeFileSync(path, "my notes");
  await expect(lock({ install: ["a"] })).rejects.toMatchObject({ code: "INVALID_LOCKFILE" });
  expect(readFileSync(path, "utf8")).toBe("my notes");
});

test("credentials stay out of the lock, and are given again to download it", async () => {
  const files: Record<string, string> = { "/Packages": debian("a 1"), "/pool/a_1_amd64.deb": "a_1_amd64.deb" };
  const server = createServer(({ url = "", headers }, response) => {
    const isKnown = headers.authorization === `Basic ${btoa("robot:hunter2")}`;
    response
      .writeHead(!isKnown ? 401 : url in files ? 200 : 404, { "www-authenticate": "Basic" })
      .end(isKnown ? files[url] : "");
  });
  await new Promise<void>((done) => server.listen(0, "127.0.0.1", done));
  onTestFinished(() => void server.close());
  const host = `127.0.0.1:${(server.address() as AddressInfo).port}`;
  const folder = folderWith();
  const [path, dest] = [join(folder, "lock"), join(folder, "out")];
  const repos = [`deb http://robot:hunter2@${host}/ ./`];
  const access = { repos, allowUnsigned: true, cacheDir: join(folder, "cache"), network: { env: {}, retries: 0 } };
  await writeLock(path, { ...access, arch: "amd64", install: ["a"], variables: { token: "hunter2" } });
  expect(readFileSync(path, "utf8")).not.toMatch(/robot|hunter2/);
  expect((await readLock(path)).inputs).toEqual({ repos: [`deb http://${host}/ ./`] });
  await expect(downloadLock(path, { ...access, repos: undefined, dest })).rejects.toMatchObject({
    code: "UNAUTHORIZED",
  });
  expect(await downloadLock(path, { ...access, dest })).toMatchObject([{ name: "a", status: "downloaded" }]);
});

test("a dry run tells each change with its versions, and writes nothing", async () => {
  const { folder, lock, path, publish } = project("app 1; Depends: old", "old 1");
  const changes = async (options: LockOptions) => {
    const result = await writeLock(path, { cache, dryRun: true, ...options });
    return result.ok && result.changes.map(({ kind, name, from, to }) => [kind, name, from, to]);
  };
  expect(await changes({ repos: [folder], arch: "amd64", install: ["old"] })).toEqual([["added", "old", null, "1"]]);
  expect(readdirSync(folder)).toEqual(["Packages"]);
  await lock({ install: ["app"] });
  const before = readFileSync(path, "utf8");
  publish("app 1; Depends: old", "old 1", "app 2; Depends: new", "new 3");
  expect(await changes({})).toEqual([["newer", "app", "1", "2"]]);
  expect(await changes({ update: "all" })).toEqual([
    ["added", "new", null, "3"],
    ["version", "app", "1", "2"],
    ["removed", "old", "1", null],
  ]);
  expect(readFileSync(path, "utf8")).toBe(before);
});

test("a lock in memory inherits the request and the sources of the one before", async () => {
  const { lock, path, publish } = project("app 1; Recommends: doc", "doc 1");
  await lock({ install: ["app"], recommends: false });
  publish("app 2; Recommends: doc", "doc 1");
  const result = await createLock({ cache, update: "all" }, await readLock(path));
  expect(result.ok && result.changes.map(({ text }) => text)).toEqual(["change app from 1 to 2"]);
});
