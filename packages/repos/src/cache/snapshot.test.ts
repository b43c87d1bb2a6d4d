import { execFile } from "node:child_process";
import { readFileSync, rmSync, symlinkSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import * as make from "../testing/repositories.js";
import { BUILT, digest, file, filesIn, folder, load, packagesOf, put } from "../testing/workspace.js";
import { digestOfContent, recheck } from "./observations.js";
import { readSnapshotFile } from "./snapshot-file.js";

function setUp(content = make.stanza("a")) {
  const path = file("Packages", content);
  const options = { repos: [`r=${path}`], cacheDir: folder() };
  const state = async (more = {}) => {
    const loaded = await load({ ...options, ...more });
    return [loaded.fromCache, ...Object.values(packagesOf(loaded)).flat()];
  };
  return { path, options, state, snapshot: () => join(options.cacheDir, filesIn(options.cacheDir)[0]) };
}

const inProcess = (options: object, flags: string[] = []) => {
  const script = `import { loadPool } from "${BUILT}";
    const { pool, fromCache } = await loadPool(${JSON.stringify(options)});
    console.log(fromCache, pool.solvables().length, process.moduleLoadList.includes("NativeModule crypto"));`;
  return promisify(execFile)(process.execPath, [...flags, file("script.mjs", script)]);
};

describe("the snapshot", () => {
  it("serves the second load, with the warnings of the first", async () => {
    const { options } = setUp(make.stanza("a", "amd64", "Installed-Size: big\n"));
    const [first, second] = [await load(options), await load(options)];
    expect([first.fromCache, second.fromCache, first.warnings.length]).toEqual([false, true, 1]);
    expect([packagesOf(second), second.warnings]).toEqual([packagesOf(first), first.warnings]);
  });

  it("is not used for other options, nor written when the cache is off", async () => {
    const { options, state } = setUp();
    await state({ cache: false });
    expect(filesIn(options.cacheDir)).toEqual([]);
    for (const more of [{}, { arch: "i386" }, { policy: "libsolv" }]) expect((await state(more))[0]).toBe(false);
  });

  it("is whole even for a load that wants no details", async () => {
    const { options } = setUp(make.stanza("a", "amd64", "Homepage: https://example.org/a\n"));
    const homepage = async (more) =>
      (await load({ ...options, ...more })).pool.solvables()[0].lookupStr("solvable:url");
    expect(await homepage({ details: false, cache: false })).toBeUndefined();
    await homepage({ details: false });
    expect(await homepage({})).toBe("https://example.org/a");
  });

  it("gives the providers of a parse for comparisons and alternatives", async () => {
    const versions = Array.from({ length: 20 }, (_, n) => `Package: b\nVersion: ${n}\nArchitecture: all\n\n`);
    const depends = "Depends: a (>= 1), a (>= 2), b (<< 2), a (= 1) | b (>> 18), a:any\n";
    const { options } = setUp(make.stanza("a", "amd64", depends) + versions.join(""));
    for (const fromCache of [false, true]) {
      const loaded = await load(options);
      const deps = loaded.pool.solvables()[0].lookupDeps("solvable:requires");
      const providers = deps.map((dep) => loaded.pool.whatProvides(dep).join());
      expect([loaded.fromCache, providers]).toEqual([
        fromCache,
        ["a-1.amd64", "", "b-0.all,b-1.all", "a-1.amd64,b-19.all", ""],
      ]);
    }
  });

  it("notices a file that is rewritten with the same size and time", async () => {
    const { path, state } = setUp();
    utimesSync(path, 1000, 1000);
    await state();
    writeFileSync(path, make.stanza("b"));
    utimesSync(path, 1000, 1000);
    expect(await state()).toEqual([false, "b-1.amd64"]);
  });

  it("compares the content of a new file, until its stamp is old enough to be relied on", async () => {
    const { path, state, snapshot } = setUp();
    const contents = async () =>
      (await readSnapshotFile(snapshot()))?.observations.filter(([question]) => question === "content");
    vi.useFakeTimers({ toFake: ["Date"] });
    onTestFinished(() => void vi.useRealTimers());
    await state();
    expect(await contents()).toEqual([["content", path, digestOfContent(path)]]);
    expect(await recheck([["content", path, "0"]])).toBeUndefined();
    vi.advanceTimersByTime(60_000);
    expect([await state(), await contents(), await state()]).toEqual([[true, "a-1.amd64"], [], [true, "a-1.amd64"]]);
  });

  it("notices new files, and a link of the root that points elsewhere", async () => {
    const root = folder({
      "one/status": make.installedStanza("a"),
      "two/status": make.installedStanza("b"),
      "var/lib/x": "",
    });
    const { state } = setUp();
    symlinkSync("/one", join(root, "var/lib/dpkg"));
    await state({ root });
    rmSync(join(root, "var/lib/dpkg"));
    symlinkSync("/two", join(root, "var/lib/dpkg"));
    expect(await state({ root })).toEqual([false, "b-1.amd64", "a-1.amd64"]);
    put(root, { "two/status.d/c": make.installedStanza("c") });
    expect(await state({ root })).toEqual([false, "b-1.amd64", "c-1.amd64", "a-1.amd64"]);
    expect((await state({ root }))[0]).toBe(true);
  });

  it.each([
    ["of another version", (bytes: Buffer) => bytes.fill(0, 0, 4)],
    ["damaged", (bytes: Buffer) => bytes.fill(0xff, 5000, 5004)],
    ["cut off", (bytes: Buffer) => bytes.subarray(0, -4)],
    ["empty", () => ""],
  ])("is rebuilt when it is %s", async (_, spoil) => {
    const { state, snapshot } = setUp();
    await state();
    writeFileSync(snapshot(), spoil(readFileSync(snapshot())));
    expect([await state(), await state()].join(" ")).toBe("false,a-1.amd64 true,a-1.amd64");
  });

  it("is done without when its folder cannot be written", async () => {
    expect(await setUp().state({ cacheDir: file("in-the-way", "") })).toEqual([false, "a-1.amd64"]);
  });

  it("pushes out the oldest of more than 32, and what a killed process left", async () => {
    const { options, state } = setUp();
    const names = [...Array.from({ length: 40 }, (_, at) => `${at}.pool`), "left.tmp"];
    for (const [hours, name] of names.entries()) {
      const time = Date.now() / 1000 - (hours + 1) * 3600;
      utimesSync(join(put(options.cacheDir, { [`pools/${name}`]: "" }), "pools", name), time, time);
    }
    await state();
    const left = filesIn(join(options.cacheDir, "pools"));
    expect([left.length, names.filter((name) => left.includes(name))]).toEqual([32, names.slice(0, 31)]);
  });

  it("still reads file lists on demand", async () => {
    const filelists = `<filelists><package pkgid="${digest("a")}" name="a" arch="noarch"><file>/opt/x</file></package></filelists>`;
    const path = folder(make.rpmRepository({ primary: make.primary(make.rpmEntry("a")), filelists }));
    const options = { repos: [path], cacheDir: folder() };
    await load(options);
    const { pool, fromCache } = await load(options);
    expect([fromCache, pool.whatProvides("/opt/x").map(String)]).toEqual([true, ["a-1-1.noarch"]]);
  });

  it("is shared by processes, and read without a reader, the fetcher or node:crypto", async () => {
    const { options } = setUp();
    const cold = await Promise.all([inProcess(options), inProcess(options)]);
    expect(cold.map(({ stdout }) => stdout.split(" ")[1])).toEqual(["1", "1"]);
    const hooks = file(
      "hooks.mjs",
      `export const resolve = (name, context, next) =>
        /readers|fetcher/.test(name) ? Promise.reject(new Error(name)) : next(name, context);`,
    );
    const register = file("register.mjs", `import { register } from "node:module"; register("file://${hooks}");`);
    expect((await inProcess(options, ["--import", register])).stdout).toBe("true 1 false\n");
  });
});
