import { Pool } from "@solvkit/core";
import { expect, test } from "vitest";
import { refusalOf, solvablesOf } from "../testing/attribute-dump.js";
import { readApkIndex, readApkPackageInfo, streamApkIndex } from "./index.js";

function read(input, { policy = "native", ...options } = {}) {
  const repo = new Pool({ dist: "apk", policy }).addRepo("test");
  readApkIndex(repo, input, { file: "APKINDEX", ...options });
  return repo;
}

const TENT = `C:Q1${Buffer.alloc(20, 0xab).toString("base64")}
P:tent
V:2.1-r3
A:aarch64
S:120
I:4096
T:Shelter für two
U:https://tent.example
L:MIT AND ISC
o:camping
m:Camping team
t:1700000000
c:0123abcd
k:40
D:pole>=2 so:librope.so.1 peg~1.7 !caravan<3
p:shelter cmd:tent=2.1-r3
i:forest rain=2-r0
r:tarp

`;

const TENT_FOR_LIBSOLV = {
  name: "tent",
  evr: "2.1-r3",
  arch: "aarch64",
  provides: ["shelter", "cmd:tent=2.1-r3", "tent=2.1-r3"],
  requires: ["pole>=2", "so:librope.so.1", "peg~1.7"],
  conflicts: ["caravan<3"],
  supplements: ["rain=2-r0 & forest"],
  downloadsize: 120,
  installsize: 4096,
  summary: "Shelter für two",
  description: "Shelter für two",
  url: "https://tent.example",
  license: "MIT AND ISC",
  sourcename: "camping",
  buildtime: 1700000000,
};
const TENT_READ = {
  ...TENT_FOR_LIBSOLV,
  hdrid: `sha1:${"ab".repeat(20)}`,
  packager: "Camping team",
  providerpriority: 40,
  replaces: ["tarp"],
  mediafile: "tent-2.1-r3.apk",
};

test("an index gives every field, and the file name that apk would fetch", () => {
  expect(solvablesOf(read(TENT))).toEqual([TENT_READ]);
});

test("libsolv's policy drops the location, checksum, priority and replaces", () => {
  expect(solvablesOf(read(TENT, { policy: "libsolv" }))).toEqual([TENT_FOR_LIBSOLV]);
});

test.each([
  ["a byte-order mark", `\ufeff${TENT}`],
  ["CRLF", TENT.replaceAll("\n", "\r\n")],
  ["Latin-1", Buffer.from(TENT, "latin1")],
  ["no final newline", TENT.trimEnd()],
  ["extra blanks and empty lines", `\n\n${TENT.replaceAll("\n", " \n").replace("D:", "D: ")}\n`],
])("a file with %s reads like a clean one", (_, input) => {
  expect(solvablesOf(read(input))).toEqual([TENT_READ]);
});

test("a stream may be cut anywhere, and a line may be of any length", async () => {
  const names = Array.from({ length: 40_000 }, (_, at) => `cmd:tool${at}`);
  const repo = new Pool({ dist: "apk" }).addRepo("test");
  const pieces = [...Buffer.from(TENT)].map((byte) => Uint8Array.of(byte));
  await streamApkIndex(repo, [...pieces, Buffer.from(`P:box\nV:1-r0\np:${names.join(" ")}`)]);
  expect(solvablesOf(repo)[0]).toEqual(TENT_READ);
  expect(repo.solvables()[1].lookupDeps("solvable:provides").map(String)).toEqual([...names, "box=1-r0"]);
});

test("the installed database gives files and no location", () => {
  const text = "P:tent\nV:1-r0\no:tent\nF:\nR:flag\nF:usr/bin\nM:0:0:755\nR:tent\na:0:0:755\nZ:Q1AA==\nR:peg\n";
  expect(solvablesOf(read(text, { installed: true }))).toEqual([
    {
      name: "tent",
      evr: "1-r0",
      arch: "noarch",
      provides: ["tent=1-r0"],
      sourcename: true,
      filelist: ["/flag", "/usr/bin/tent", "/usr/bin/peg"],
    },
  ]);
});

test("fuzzy and ordinary constraints choose among many versions, also of a provided name", () => {
  const versions = ["1.6.9-r0", "1.7-r0", "1.7.4-r1", "1.70-r0"];
  const { pool } = read(versions.map((version) => `P:peg\nV:${version}\np:pin=${version}\n\n`).join(""));
  const needs = read("P:a\nV:1\nD:peg~1.7 peg<1.7 pin>~1.7.4").solvables()[0].lookupDeps("solvable:requires");
  expect(needs.map((dep) => pool.whatProvides(String(dep)).map(({ evr }) => evr))).toEqual([
    ["1.7-r0", "1.7.4-r1"],
    ["1.6.9-r0"],
    ["1.7.4-r1", "1.70-r0"],
  ]);
});

test("all conditions of install_if must hold, and one with ! must not", () => {
  const supplementsOf = (text, policy) => solvablesOf(read(`P:x\nV:1\n${text}`, { policy }))[0].supplements;
  expect(supplementsOf("i:a b\ni:!c d", "native")).toEqual(["(d & b & a) UNLESS c"]);
  expect(supplementsOf("i:!c", "native")).toBeUndefined();
  expect(supplementsOf("i:a b\ni:d", "libsolv")).toEqual(["b & a", "d"]);
});

test("an odd value that solving does not use is a warning", () => {
  const warnings = [];
  expect(read("C:Q1short\nP:a\nV:1\nS:-4\n", { onWarning: ({ message }) => warnings.push(message) }).size).toBe(1);
  expect(warnings).toEqual([
    'APKINDEX:1: "Q1short" is not a valid checksum and is left out',
    'APKINDEX:4: "-4" is not a whole number; solvable:downloadsize is left out',
  ]);
});

test.each([
  ["V:1", "MALFORMED: APKINDEX:20: a package has no name"],
  ["P:a", 'MALFORMED: APKINDEX:20: "a" has no version'],
  ["P:a\nV:1\nP:b", 'MALFORMED: APKINDEX:22: a package has the name "a" and also "b"'],
  ["P:a\nV:1\nD:b>=", 'MALFORMED: APKINDEX:22: "b>=" is not a valid dependency'],
  ["P:a\nV:1\nk:high", 'MALFORMED: APKINDEX:22: "high" is not a provider priority'],
  ["P:a\nV", 'MALFORMED: APKINDEX:21: expected an apk field such as "P:name" but found "V"'],
  [`P:a\nV:1\ni:${"b ".repeat(1000)}`, "LIMIT_EXCEEDED: APKINDEX:22: install_if has 1000 conditions or more"],
])("damage names its line and adds nothing: %#", (text, refusal) => {
  const repo = new Pool({ dist: "apk" }).addRepo("test");
  expect(refusalOf(() => readApkIndex(repo, TENT + text, { file: "APKINDEX" }))).toBe(refusal);
  expect([repo.size, repo.repodata.length]).toEqual([0, 0]);
});

test("an error page is not an index, and an empty file is an empty one", () => {
  expect(refusalOf(() => read("<html>404</html>"))).toBe(
    'WRONG_FORMAT: APKINDEX:1: expected an apk field such as "P:name" but found "<html>404</html>"',
  );
  expect(read("").size).toBe(0);
});

test("a .PKGINFO gives the package, and the options its file", () => {
  const repo = new Pool({ dist: "apk" }).addRepo("test");
  const info = `# Generated\npkgname = tent\npkgver = 2-r0\npackager = Builder\nsize = 7\norigin = camping
depend = pole\ndepend = !caravan\nprovides = shelter\ninstall_if = forest rain\nprovider_priority = 5\ndatahash = 00\n`;
  const controlChecksum = { type: "sha1", hex: "cd".repeat(20) } as const;
  readApkPackageInfo(repo, info, { location: "tent.apk", downloadSize: 3, controlChecksum });
  expect(solvablesOf(repo)).toEqual([
    {
      name: "tent",
      evr: "2-r0",
      arch: "noarch",
      provides: ["shelter", "tent=2-r0"],
      requires: ["pole"],
      conflicts: ["caravan"],
      supplements: ["rain & forest"],
      providerpriority: 5,
      packager: "Builder",
      sourcename: "camping",
      installsize: 7,
      downloadsize: 3,
      mediafile: "tent.apk",
      hdrid: `sha1:${"cd".repeat(20)}`,
    },
  ]);
});
