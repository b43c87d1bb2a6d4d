import { spawnSync } from "node:child_process";
import { chmodSync, existsSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { BINARY, stanza, workspace } from "../testing/run.js";

const HEAD = "Request: EDSP 0.5\nArchitecture: amd64\n";
const UNIVERSE = [
  stanza("kiln", "1", "APT-ID: 1", "APT-Pin: 100", "Installed: yes"),
  stanza("kiln", "2", "APT-ID: 2", "APT-Pin: 500", "APT-Candidate: yes", "Depends: clay", "Recommends: glaze"),
  stanza("kiln", "3", "APT-ID: 3", "APT-Pin: 1"),
  stanza("clay", "1", "APT-ID: 4", "APT-Pin: 500", "APT-Candidate: yes", "Conflicts: sand"),
  stanza("sand", "1", "APT-ID: 5", "APT-Pin: 100", "APT-Candidate: yes", "Installed: yes"),
  stanza("glaze", "1", "APT-ID: 6", "APT-Pin: 500", "APT-Candidate: yes"),
].join("");

function ask(input: string) {
  const { place } = workspace();
  return spawnSync(process.execPath, [BINARY, "edsp", "--root", "."], { ...place, input, encoding: "utf8" });
}

test.each([
  ["Install: kiln:amd64", ["Install: 2", "Install: 4", "Install: 6", "Remove: 5"]],
  ["Install: kiln:amd64\nPreferences: APT::Install-Recommends=0", ["Install: 2", "Install: 4", "Remove: 5"]],
  ["Install: kiln:amd64\nForbid-Remove: yes", ["Error: NO_PLAN"]],
  ["Remove: sand:amd64", ["Remove: 5"]],
  ["Upgrade: yes", []],
])("the request %j", (request, verbs) => {
  const { status, stdout } = ask(`${HEAD}${request}\n\n${UNIVERSE}`);
  expect([status, stdout.match(/^(Install|Remove|Error): .*/gm)?.sort() ?? []]).toEqual([0, verbs]);
});

test("what is no scenario is refused", () => {
  expect(ask(UNIVERSE)).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.stringContaining('begin with "Request:"'),
  });
});

describe.skipIf(!existsSync("/usr/bin/apt-get"))("as apt's solver", () => {
  function aptGet(...words: string[]) {
    const { folder, place, write } = workspace({
      "etc/apt/sources.list": "deb [trusted=yes] http://works.invalid/ ./\n",
      "var/lib/apt/lists/works.invalid_._Packages": [
        stanza("kiln", "2", "Filename: k.deb", "Size: 1", "Depends: clay"),
        stanza("clay", "1", "Filename: c.deb", "Size: 1"),
        stanza("sand", "1", "Filename: s.deb", "Size: 1", "Conflicts: clay"),
      ].join(""),
      "var/lib/dpkg/status": "",
    });
    const settings = {
      Dir: folder,
      "Dir::State::status": join(folder, "var/lib/dpkg/status"),
      "Dir::Cache": "",
      "Dir::Bin::Solvers::": folder,
      "APT::Architecture": "amd64",
      "APT::Solver::RunAsUser": "root",
    };
    write(
      "apt.conf",
      Object.entries(settings)
        .map(([key, value]) => `${key} "${value}";\n`)
        .join(""),
    );
    write("solvkit", `#!/bin/sh\nexec "${process.execPath}" "${BINARY}" edsp --root "${folder}"\n`);
    chmodSync(join(folder, "solvkit"), 0o755);
    const env = { ...place.env, PATH: "/usr/bin:/bin", APT_CONFIG: join(folder, "apt.conf") };
    return spawnSync("apt-get", ["-s", "--solver", "solvkit", ...words], { env, encoding: "utf8" });
  }

  test("apt carries out the plan", () => {
    expect(aptGet("install", "kiln").stdout.match(/^Inst \S+/gm)).toEqual(["Inst clay", "Inst kiln"]);
  });

  test("apt shows the explanation", () => {
    const { status, stdout, stderr } = aptGet("install", "kiln", "sand");
    expect([status, stdout + stderr]).toEqual([
      100,
      expect.stringContaining("└─ clay 1 is ruled out by sand 1, which conflicts with clay"),
    ]);
  });
});
