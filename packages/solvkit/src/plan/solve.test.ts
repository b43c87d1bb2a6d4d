import { join } from "node:path";
import { runTestcaseFile } from "@solvkit/testcase";
import { describe, expect, test } from "vitest";
import { openCatalog, type ResolveOptions, resolve } from "../index.js";
import { debian, dpkgStatus, fileWith, folderWith, outcome, primary } from "../testing/repositories.js";

function onDebian(available: string[], installed: string[], options: ResolveOptions) {
  const status = installed.length > 0 ? fileWith(dpkgStatus(...installed)) : undefined;
  return resolve({
    repos: [fileWith(debian(...available))],
    installed: status,
    arch: "amd64",
    cache: false,
    ...options,
  });
}

function onRpm(available: string[], installed: string[], options: ResolveOptions) {
  const system = installed.length > 0 ? fileWith(primary(...installed)) : undefined;
  return resolve({
    repos: [fileWith(primary(...available))],
    installed: system,
    arch: "x86_64",
    cache: false,
    ...options,
  });
}

test("a plan turns into the documented JSON, in the order of execution", async () => {
  const available = ["app 2; Depends: lib (>= 2); Installed-Size: 3", "lib 2; Installed-Size: 5"];
  const result = await onDebian(available, ["lib 1; Installed-Size: 4"], { install: ["app"] });
  const of = (name: string, evr: string, repo = "main") => ({ name, evr, arch: "amd64", repo });
  expect(JSON.parse(JSON.stringify(result))).toEqual({
    ok: true,
    steps: [
      { action: "upgrade", package: of("lib", "2"), replaces: [of("lib", "1", "@System")] },
      { action: "install", package: of("app", "2"), replaces: [] },
    ],
    downloadSize: 30,
    installSizeChange: 4096,
  });
});

test("a failure turns into problems with a summary, causes and solutions", async () => {
  const result = await onDebian(["app 1; Depends: ghost"], [], { install: ["app"] });
  expect(JSON.parse(JSON.stringify(result))).toEqual({
    ok: false,
    problems: [
      {
        summary: expect.any(String),
        causes: expect.any(Array),
        solutions: expect.arrayContaining([expect.stringContaining("app")]),
      },
    ],
  });
  expect(!result.ok && result.problems[0].explain()).toContain("ghost");
});

test("one catalog answers many requests, and earlier answers stay right", async () => {
  const repos = [fileWith(debian("a 1; Recommends: b", "b 1", "c 1; Depends: ghost"))];
  const catalog = await openCatalog({ repos, arch: "amd64", cache: false });
  const lean = await catalog.resolve({ install: ["a"], recommends: false });
  const broken = await catalog.resolve({ install: ["c"] });
  const full = await catalog.resolve({ install: ["a"] });
  await catalog.resolve({ install: ["b"] });
  expect([outcome(lean), outcome(full)]).toEqual([["install a-1.amd64"], ["install a-1.amd64", "install b-1.amd64"]]);
  expect(!broken.ok && broken.problems[0].explain()).toContain("ghost");
});

describe("for Debian under the native policy", () => {
  test("installing an installed package upgrades it, which libsolv does not", async () => {
    expect(outcome(await onDebian(["a 2"], ["a 1"], { install: ["a"] }))).toEqual(["upgrade a-2.amd64"]);
    expect(outcome(await onDebian(["a 2"], ["a 1"], { install: ["a"], policy: "libsolv" }))).toEqual([]);
  });

  test("removing or updating what is not installed says so", async () => {
    const result = await onDebian(["a 1", "b 1"], ["c 1"], { remove: ["a"], update: ["b"] });
    expect([outcome(result), result.notes]).toEqual([
      [],
      ["b is not installed, so it is left out", "a is not installed, so it is not removed"],
    ]);
  });

  test("removing the installed version does not bring in another", async () => {
    expect(outcome(await onDebian(["a 2"], ["a 1"], { remove: ["a=1"] }))).toEqual(["erase a-1.amd64"]);
  });

  test("dist-upgrade may erase, and never downgrades", async () => {
    const system: [string[], string[]] = [
      ["a 2; Conflicts: old", "b 1"],
      ["a 1", "b 2", "old 1", "local 1"],
    ];
    expect(outcome(await onDebian(...system, { update: "all" }))).toEqual([]);
    expect(outcome(await onDebian(...system, { distUpgrade: "all" }))).toEqual([
      "erase old-1.amd64",
      "upgrade a-2.amd64",
    ]);
    expect(outcome(await onDebian(...system, { distUpgrade: "all", policy: "libsolv" }))).toEqual([
      "downgrade b-1.amd64",
      "erase old-1.amd64",
      "upgrade a-2.amd64",
    ]);
  });

  test("dist-upgrade keeps back what is broken or would cost an Essential package", async () => {
    const available = ["a 2; Depends: ghost", "b 2; Conflicts: shell", "c 2; Breaks: old"];
    const installed = ["a 1", "b 1", "c 1", "old 1", "shell 1; Essential: yes"];
    expect(outcome(await onDebian(available, installed, { distUpgrade: "all" }))).toEqual([
      "erase old-1.amd64",
      "upgrade c-2.amd64",
    ]);
  });

  test("an Essential package is erased only when it is named", async () => {
    const installed = ["shell 1; Essential: yes; Depends: lib", "lib 1"];
    expect((await onDebian(["x 1"], installed, { remove: ["lib"], allowErasing: true })).ok).toBe(false);
    expect(outcome(await onDebian(["x 1"], installed, { remove: ["shell"], allowErasing: true }))).toEqual([
      "erase shell-1.amd64",
    ]);
  });

  test("dpkg's holds last until the package is named", async () => {
    const held = ["a 1; Status: hold ok installed"];
    expect(outcome(await onDebian(["a 2"], held, { update: "all" }))).toEqual([]);
    expect(outcome(await onDebian(["a 2"], held, { update: ["a"] }))).toEqual(["upgrade a-2.amd64"]);
  });

  test("essential adds the Essential set with what it needs", async () => {
    const available = ["shell 1; Essential: yes; Pre-Depends: lib", "lib 1", "app 1", "other 1"];
    expect(outcome(await onDebian(available, [], { install: ["app"], essential: true }))).toEqual([
      "install app-1.amd64",
      "install lib-1.amd64",
      "install shell-1.amd64",
    ]);
  });

  test("clean-deps takes only what apt installed automatically", async () => {
    const root = folderWith({
      "var/lib/dpkg/status": dpkgStatus("app 1; Depends: auto, manual", "auto 1 all", "manual 1"),
      "var/lib/apt/extended_states": "Package: auto\nArchitecture: amd64\nAuto-Installed: 1\n",
    });
    expect(outcome(await onDebian(["x 1"], [], { root, remove: ["app"], cleanDeps: true }))).toEqual([
      "erase app-1.amd64",
      "erase auto-1.all",
    ]);
  });
});

describe("for rpm under the native policy", () => {
  test("a new kernel is installed beside the old one", async () => {
    const [older, newer] = ["1-1", "2-1"].map((evr) => [`kernel-core ${evr}; provides: installonlypkg(kernel)`]);
    const result = await onRpm(newer, older, { update: "all" });
    expect(result.ok && result.steps.map(({ action, replaces }) => [action, replaces])).toEqual([["install", []]]);
    expect(outcome(await onRpm(newer, older, { update: "all", policy: "libsolv" }))).toEqual([
      "upgrade kernel-core-2-1.x86_64",
    ]);
  });

  test("a library of a second architecture is installed beside the first", async () => {
    const result = await onRpm(["lib 1-1", "lib 1-1 i686"], ["lib 1-1"], { install: ["lib.i686"] });
    expect(result.ok && result.steps.map((step) => [`${step.package}`, step.replaces])).toEqual([["lib-1-1.i686", []]]);
  });

  test("dist-upgrade follows the repository downwards", async () => {
    expect(outcome(await onRpm(["a 1-1"], ["a 2-1"], { distUpgrade: "all" }))).toEqual(["downgrade a-1-1.x86_64"]);
  });
});

describe("constraints", () => {
  const available = ["app 1; Depends: x | y", "x 1", "x 2", "y 1"];
  test.each<[ResolveOptions, string[]]>([
    [{}, ["app-1", "x-2"]],
    [{ prefer: ["y"] }, ["app-1", "y-1"]],
    [{ exclude: ["x=2"] }, ["app-1", "x-1"]],
    [{ hold: ["x"] }, ["app-1", "y-1"]],
    [{ assumeProvided: ["y"] }, ["app-1"]],
  ])("%j", async (options, expected) => {
    expect(outcome(await onDebian(available, [], { install: ["app"], ...options }))).toEqual(
      expected.map((name) => `install ${name}.amd64`),
    );
  });

  test("an assumed dependency meets versions and :any, and is never erased", async () => {
    const options = { install: ["app"], assumeProvided: ["python3 = 3.11"], distUpgrade: "all" as const };
    expect(outcome(await onDebian(["app 1; Depends: python3:any (>= 3.9)"], [], options))).toEqual([
      "install app-1.amd64",
    ]);
  });

  test("best refuses to fall back on an older version", async () => {
    const versions = ["a 1", "a 2; Depends: ghost"];
    expect(outcome(await onDebian(versions, [], { install: ["a"] }))).toEqual(["install a-1.amd64"]);
    expect((await onDebian(versions, [], { install: ["a"], best: true })).ok).toBe(false);
  });

  test("verify installs what is missing", async () => {
    expect(outcome(await onDebian(["lib 1"], ["app 1; Depends: lib"], { verify: "all" }))).toEqual([
      "install lib-1.amd64",
    ]);
  });
});

test("a solve that runs out of time throws", async () => {
  await expect(onDebian(["a 1"], [], { install: ["a"], timeLimitMs: 0 })).rejects.toMatchObject({
    code: "SOLVE_TIMED_OUT",
  });
});

test("a solve is saved as a test case that passes, as a file or a folder", async () => {
  const folder = folderWith();
  for (const name of ["one.t", "case"]) {
    await onDebian(["a 1; Depends: b", "b 1"], [], {
      install: ["a"],
      policy: "libsolv",
      saveTestcase: join(folder, name),
    });
  }
  for (const path of ["one.t", "case/testcase.t"]) {
    expect(await runTestcaseFile(join(folder, path))).toMatchObject([{ differences: [], lines: { length: 2 } }]);
  }
});
