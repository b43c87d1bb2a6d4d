import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { openCatalog, type ResolveOptions, resolve } from "../index.js";
import { debian, fileWith, folderWith, outcome, primary, rpmRepository, tarWith } from "../testing/repositories.js";

async function installed(options: ResolveOptions, ...install: string[]) {
  const lines = outcome(await resolve({ arch: "x86_64", cache: false, install, ...options }));
  return lines.map((line) => line.replace(/^install /, ""));
}

describe("for rpm", () => {
  const packages = primary(
    "shell 5.1-2; file: /usr/bin/shell; provides: interpreter",
    "shell 4.4-1",
    "lib 1-1",
    "lib 1-1 i686",
    "py-a 1-1 noarch",
    "py-b 1-1 noarch",
    "patterns-base 1-1; provides: pattern()",
  ).replace('name="pattern()"', 'name="pattern()" flags="EQ" ver="base"');
  const group = `<comps>
    <group><id>tools</id><name>Handy Tools</name><packagelist>
      <packagereq type="mandatory">py-a</packagereq><packagereq type="default">lib</packagereq>
      <packagereq type="optional">py-b</packagereq><packagereq type="mandatory">ghost</packagereq>
      <packagereq type="conditional" requires="py-b">shell</packagereq>
    </packagelist></group>
    <environment><id>desk</id><name>Desk</name><grouplist><groupid>tools</groupid></grouplist></environment>
  </comps>`;
  const tools = ["lib-1-1.x86_64", "py-a-1-1.noarch"];

  test.each<[string[], string[]]>([
    [["shell"], ["shell-5.1-2.x86_64"]],
    [["shell=4.4-1"], ["shell-4.4-1.x86_64"]],
    [["shell < 5"], ["shell-4.4-1.x86_64"]],
    [["shell-4.4-1.x86_64"], ["shell-4.4-1.x86_64"]],
    [["lib.i686"], ["lib-1-1.i686"]],
    [["py-*"], ["py-a-1-1.noarch", "py-b-1-1.noarch"]],
    [["/usr/bin/shell"], ["shell-5.1-2.x86_64"]],
    [["interpreter"], ["shell-5.1-2.x86_64"]],
    [["(ghost or py-b)"], ["py-b-1-1.noarch"]],
    [["pattern:base"], ["pattern:base-1-1.x86_64", "patterns-base-1-1.x86_64"]],
    [["@tools"], tools],
    [["@handy tools"], tools],
    [["@^desk"], tools],
    [
      ["@tools", "py-b"],
      [...tools, "py-b-1-1.noarch", "shell-5.1-2.x86_64"],
    ],
  ])("%j", async (specs, expected) => {
    const repos = [rpmRepository({ primary: packages, group })];
    expect(await installed({ repos, recommends: false }, ...specs)).toEqual(expected);
  });

  test("a missing member of a group is a note", async () => {
    const repos = [rpmRepository({ primary: packages, group })];
    expect((await resolve({ repos, arch: "x86_64", cache: false, install: ["@tools"] })).notes).toEqual([
      "ghost, a member of group:tools, is in no repository",
    ]);
  });
});

describe("for Alpine", () => {
  const index = (...packages: string[]) =>
    packages.map((line) => line.replace(/^(\S+) (\S+) ?(.*)/, "P:$1\nV:$2\nA:x86_64\nD:$3\n\n")).join("");
  const repositories = () => {
    const folder = folderWith({
      main: index("tool 1.2.5-r0", "tool 1.3.0-r0", "lib 1-r0", "plain 1-r0 extra"),
      "edge/x86_64/APKINDEX.tar.gz": gzipSync(
        tarWith("APKINDEX", index("tool 2.0-r0 lib helper", "lib 2-r0", "helper 1-r0", "extra 1-r0")),
      ),
    });
    return { repos: [join(folder, "main"), `@edge ${join(folder, "edge")}`] };
  };

  test.each<[string[], string[]]>([
    [["tool"], ["tool-1.3.0-r0.x86_64"]],
    [["tool~1.2"], ["tool-1.2.5-r0.x86_64"]],
    [["tool<1.3"], ["tool-1.2.5-r0.x86_64"]],
    [["tool@edge"], ["helper-1-r0.x86_64", "lib-1-r0.x86_64", "tool-2.0-r0.x86_64"]],
    [["helper"], ['problem: "helper" is only in a tagged repository; ask for helper@edge.']],
    [["tool@edge", "plain"], [expect.stringMatching(/^problem/)]],
  ])("%j", async (specs, expected) => {
    expect(await installed(repositories(), ...specs)).toEqual(expected);
  });
});

describe("for Debian", () => {
  const repos = () => [
    `stable=${fileWith(debian("curl 7", "curl 8", "cure 1", "firebird-esr 1", "boot 1 arm64"))}`,
    `older=${fileWith(debian("curl 6"))}`,
  ];

  test.each([
    ["curl (<< 8)", "curl-7.amd64"],
    ["curl:amd64", "curl-8.amd64"],
    ["curl/older", "curl-6.amd64"],
    ["ghost | cure", "cure-1.amd64"],
    ["crul", 'problem: No package matches "crul". Did you mean curl?'],
    ["CURL", "curl-8.amd64"],
    ["firebird", 'problem: No package matches "firebird". Did you mean firebird-esr?'],
    ["zzzzzz", 'problem: No package matches "zzzzzz".'],
    ["curl=9", 'problem: No package matches "curl=9". The versions of curl are: 8, 7, 6.'],
    ["boot", 'problem: "boot" exists only for arm64, not for amd64.'],
  ])("%s", async (spec, expected) => {
    expect(await installed({ repos: repos() }, spec)).toEqual([expected]);
  });

  test("an excluded package is named as such", async () => {
    expect(await installed({ repos: repos(), exclude: ["cu*"] }, "curl")).toEqual(['problem: "curl" is excluded.']);
  });

  test("a package file is installed with what it needs", async () => {
    const control = "Package: local\nVersion: 1\nArchitecture: all\nDepends: cure\n";
    const members = { "debian-binary": "2.0\n", "control.tar": tarWith("./control", control) };
    const entries = Object.entries({ ...members, "data.tar": "\0".repeat(1024) });
    const archive = entries.map(([name, data]) => `${name.padEnd(48)}${String(data.length).padEnd(10)}\`\n${data}`);
    const file = join(folderWith({ "local.deb": `!<arch>\n${archive.join("")}` }), "local.deb");
    expect(await installed({ repos: repos() }, file)).toEqual(["cure-1.amd64", "local-1.all"]);
    const catalog = await openCatalog({ repos: repos(), cache: false });
    await expect(catalog.resolve({ install: [file] })).rejects.toThrow('name this file in "specs"');
  });
});

test("a pacman group stands for its members", async () => {
  const desc = (name: string, group: string) =>
    `%NAME%\n${name}\n\n%VERSION%\n1-1\n\n%ARCH%\nany\n\n%GROUPS%\n${group}\n\n`;
  const files = { ALPM_DB_VERSION: "9\n", "a-1-1/desc": desc("a", "games"), "b-1-1/desc": desc("b", "office") };
  const catalog = await openCatalog({ repos: [], installed: folderWith(files), cache: false });
  for (const spec of ["@games", "games"]) expect((await catalog.list([spec])).map(String)).toEqual(["a-1-1.any"]);
});
