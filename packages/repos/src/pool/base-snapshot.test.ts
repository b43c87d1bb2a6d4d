import { readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import * as make from "../testing/repositories.js";
import { file, filesIn, folder, load, put } from "../testing/workspace.js";

const offered = (name: string, more = "") =>
  make.stanza(name, "amd64", `Homepage: https://example.org/${name}\n${more}`);

function setUp() {
  const path = file("Packages", offered("a", "Provides: x, y\nInstalled-Size: big\n") + offered("b"));
  const root = folder();
  const options = { repos: [`r=${path}`], root, cacheDir: folder() };
  const install = (...stanzas: string[]) => put(root, { "var/lib/dpkg/status": stanzas.join("") });
  const state = async (more = {}) => {
    const { pool, warnings } = await load({ ...options, ...more });
    const packages = pool.solvables().map((one) => `${one.id} ${one} ${one.repo} ${one.lookupStr("solvable:url")}`);
    return { packages, warnings, names: pool.providedNames() };
  };
  const base = () =>
    join(
      options.cacheDir,
      filesIn(options.cacheDir).find((name) => name.includes(".base.")),
    );
  install(make.installedStanza("old"));
  return { path, install, state, base };
}

describe("the snapshot of the repositories alone", () => {
  it("is kept when the installed packages change, and gives the pool of a parse", async () => {
    const { install, state, base } = setUp();
    await state();
    const { ino } = statSync(base());
    install(make.installedStanza("y"), make.installedStanza("b"));
    const parsed = await state({ cache: false });
    expect(parsed.packages).toEqual([
      "2 y-1.amd64 @System undefined",
      "3 b-1.amd64 @System undefined",
      "4 a-1.amd64 r https://example.org/a",
      "5 b-1.amd64 r https://example.org/b",
    ]);
    expect([parsed.names, parsed.warnings.length]).toEqual([["y", "b", "a", "x"], 1]);
    expect([await state(), await state(), statSync(base()).ino]).toEqual([parsed, parsed, ino]);
  });

  it("passes on what it was made from, so that a later change to a repository shows", async () => {
    const { path, install, state } = setUp();
    await state();
    install(make.installedStanza("new"));
    await state();
    writeFileSync(path, offered("c"));
    expect((await state()).packages).toEqual([
      "2 new-1.amd64 @System undefined",
      "3 c-1.amd64 r https://example.org/c",
    ]);
  });

  it.each([3, 200])("takes %i installed packages, whether or not it has room for them", async (count) => {
    const { path, install, state } = setUp();
    const names = (prefix: string, length: number) => Array.from({ length }, (_, at) => prefix + at);
    writeFileSync(
      path,
      names("p", 61)
        .map((name) => offered(name, "Depends: p0 (>= 1)\n"))
        .join(""),
    );
    await state();
    install(...names("i", count).map((name) => make.installedStanza(name)));
    const parsed = await state({ cache: false });
    expect([await state(), await state()]).toEqual([parsed, parsed]);
  });

  it.each([
    ["gone", (path: string) => rmSync(path)],
    ["cut off", (path: string) => writeFileSync(path, readFileSync(path).subarray(0, -4))],
    ["empty", (path: string) => writeFileSync(path, "")],
  ])("is made again when it is %s", async (_, spoil) => {
    const { state, base } = setUp();
    const first = await state();
    spoil(base());
    expect([await state(), await state()]).toEqual([first, first]);
  });
});
