import { expect, test } from "vitest";
import { stanza, workspace } from "../testing/run.js";

const files = {
  Packages: [
    stanza("kiln", "1", "Depends: libash (<< 2) | coal", "Recommends: tongs"),
    ...["libash", "coal", "tongs"].map((name) => stanza(name, "1")),
    ...["libash", "apron"].map((name) => stanza(name, "2")),
  ].join(""),
  status: stanza("apron", "1", "Status: install ok installed") + stanza("peat", "1", "Status: install ok installed"),
};
const run = (line) => workspace(files).solvkit(`${line} --repo Packages --installed status --arch amd64`);

test.each([
  ["install coal --remove peat", ["erase peat", "install coal"]],
  ["remove peat --install coal --install tongs", ["erase peat", "install coal", "install tongs"]],
  ["update --install coal --remove peat", ["erase peat", "install coal", "upgrade apron"]],
  ["install apron --manager apt", ["upgrade apron"]],
  ["install apron --manager libsolv", []],
  ["install kiln --setopt APT::Install-Recommends=false", ["install coal", "install kiln"]],
  ["install kiln --no-install-recommends", ["install coal", "install kiln"]],
])("%s", (line, steps) => {
  const { status, stdout, stderr } = run(`${line} --json`);
  const planned = JSON.parse(stdout).steps.map((step) => `${step.action} ${step.package.name}`);
  expect([status, stderr, planned.sort()]).toEqual([0, "", steps]);
});

test("a setting that the manager does not know gets a warning", () => {
  const { status, stderr } = run("install coal --setopt colour=red");
  expect([status, stderr]).toMatchInlineSnapshot(`
    [
      0,
      "warning: "colour" is not a setting of apt that solvkit honours
    ",
    ]
  `);
});

test("an unknown manager and a setting without a value are refused", () => {
  expect(run("install coal --manager yum")).toMatchInlineSnapshot(`
    {
      "status": 2,
      "stderr": "solvkit: --manager must be one of apt, dnf, zypper, pacman, apk, libsolv, not "yum"
    ",
      "stdout": "",
    }
  `);
  expect(run("install coal --setopt best")).toMatchInlineSnapshot(`
    {
      "status": 2,
      "stderr": "solvkit: --setopt must be written KEY=VALUE
    ",
      "stdout": "",
    }
  `);
});
