import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { EXAMPLE, stanza, workspace } from "../testing/run.js";

const INSTALLED = "Status: install ok installed";
const status =
  stanza("oven", "2.9-1", INSTALLED, "Depends: libheat5") +
  stanza("libheat5", "5.0-1", INSTALLED, "Installed-Size: 800");

test("a plan is a table grouped by action, the same from the cache", () => {
  const { solvkit } = workspace({ status });
  const stdout = `  Package   Arch   Version         Repository       Size
Installing:
  bakery    all    2.4-1           example      47.1 KiB
Installing dependencies:
  yeast     amd64  0.9-3           example      36.2 KiB
  flour     all    1.12-4          example       1.5 MiB
Upgrading:
  libheat5  amd64  5.0-1 -> 5.3-1  example     257.8 KiB
  oven      amd64  2.9-1 -> 3.1-2  example     890.6 KiB

Plan: 3 to install, 2 to upgrade.
Download size: 2.7 MiB.
Disk space: 9.6 MiB more will be used.
`;
  const line = `install bakery --no-recommends --installed status ${EXAMPLE}`;
  for (const _ of ["cold", "cached"]) expect(solvkit(line)).toEqual({ status: 0, stdout, stderr: "" });
});

test("--json gives the steps in the order of execution", () => {
  const { stdout } = workspace().solvkit("install bakery --repo base=example/primary.xml --arch x86_64 --json");
  expect(JSON.parse(stdout)).toEqual({
    ok: true,
    steps: [
      { action: "install", package: { name: "oven", evr: "3.1-1", arch: "x86_64", repo: "base" }, replaces: [] },
      { action: "install", package: { name: "bakery", evr: "2.4-1", arch: "noarch", repo: "base" }, replaces: [] },
    ],
    downloadSize: 960200,
    installSizeChange: 3389440,
  });
});

test.each([
  ["update", ["upgrade libheat5", "upgrade oven"]],
  ["update --hold oven", ["upgrade libheat5"]],
  ["dist-upgrade --exclude libheat5", []],
  ["verify", []],
  ["remove oven", ["erase oven"]],
  ["remove oven --clean-deps", ["erase oven", "erase libheat5"]],
  ["remove libheat5 --allow-erasing", ["erase oven", "erase libheat5"]],
  ["remove libheat5 --flag allow-uninstall", ["erase oven", "erase libheat5"]],
])("%s", (line, expected) => {
  const { steps } = JSON.parse(workspace({ status }).solvkit(`${line} --installed status ${EXAMPLE} --json`).stdout);
  expect(
    steps.map((step: { action: string; package: { name: string } }) => `${step.action} ${step.package.name}`),
  ).toEqual(expected);
});

test("removing what is not installed says so, and removing what is needed names the way", () => {
  const { solvkit } = workspace({ status });
  expect(solvkit(`remove flour --installed status ${EXAMPLE}`)).toEqual({
    status: 0,
    stdout: "Nothing to do.\n",
    stderr: "note: flour is not installed, so it is not removed\n",
  });
  expect(solvkit(`remove libheat5 --installed status ${EXAMPLE}`)).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("With --allow-erasing"),
  });
});

test("a conflict gives status 1 and its explanation", () => {
  const { solvkit } = workspace();
  const line = `install bakery ice-cream-parlour ${EXAMPLE}`;
  expect(solvkit(line)).toEqual({ status: 1, stdout: expect.stringMatching(/libheat5.*Ways out/s), stderr: "" });
  expect(JSON.parse(solvkit(`${line} --json`).stdout)).toMatchObject({
    ok: false,
    problems: [{ solutions: { length: 2 } }],
  });
});

test("an unknown package gives status 1 and near names", () => {
  const { solvkit } = workspace();
  const message = 'No package matches "bakry". Did you mean bakery?';
  expect(solvkit(`install bakry ${EXAMPLE}`)).toEqual({ status: 1, stdout: "", stderr: `${message}\n` });
  for (const command of ["install", "info"]) {
    const { status, stdout } = solvkit(`${command} bakry ${EXAMPLE} --json`);
    expect([status, JSON.parse(stdout).error]).toEqual([1, { code: "UNKNOWN_PACKAGE", message }]);
  }
});

test("running out of time gives status 5 and no plan", () => {
  expect(workspace().solvkit(`install bakery ${EXAMPLE} --time-limit 0`)).toMatchObject({ status: 5, stdout: "" });
});

test("a saved solve passes as a test case, and fails once its result is changed", () => {
  const { solvkit, write } = workspace();
  solvkit("install bakery --repo example/primary.xml --arch x86_64 --save-testcase case");
  expect(solvkit("testcase case/testcase.t")).toEqual({ status: 0, stdout: "", stderr: "" });
  const results = "install bakery-2.4-1.noarch@example\ninstall oven-3.1-1.x86_64@example\n";
  expect(solvkit("testcase -r case/testcase.t").stdout).toBe(results);
  write("case/solver.result", `${results.split("\n")[0]}\n`);
  expect(solvkit("testcase case/testcase.t")).toMatchObject({
    status: 1,
    stdout: "Results differ:\n+install oven-3.1-1.x86_64@example\n",
  });
});

test("a commit whose files cannot be had gives status 3 and installs nothing", () => {
  const { solvkit, folder } = workspace();
  const { status, stdout } = solvkit(`install oven ${EXAMPLE} --root image --commit --yes --json`);
  expect([status, JSON.parse(stdout).ok, existsSync(join(folder, "image/var/lib/dpkg/status"))]).toEqual([
    3,
    false,
    false,
  ]);
});
