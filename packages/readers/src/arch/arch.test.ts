import { Pool } from "@solvkit/core";
import { expect, test } from "vitest";
import { refusalOf, solvablesOf } from "../testing/attribute-dump.js";
import { readArchDatabase, readArchPackageInfo, streamArchDatabase } from "./index.js";

const sections = (fields) =>
  Object.entries(fields)
    .map(([tag, value]) => `%${tag}%\n${[value].flat().join("\n")}\n\n`)
    .join("");

function read(files, { policy = "native", ...options } = {}) {
  const repo = new Pool({ dist: "arch", policy }).addRepo("test");
  const members = Object.entries(files).map(([name, data]) => ({ name, data }));
  readArchDatabase(repo, members, { file: "x.db", ...options });
  return repo;
}

const OVEN = sections({
  FILENAME: "oven-1:2.0-3-x86_64.pkg.tar.zst",
  NAME: "oven",
  BASE: "kitchen",
  VERSION: "1:2.0-3",
  DESC: "Bakes crème brûlée",
  GROUPS: ["home", "heat"],
  CSIZE: 120,
  ISIZE: 4500,
  SHA256SUM: "ab".repeat(32),
  MD5SUM: "cd".repeat(16),
  URL: "https://oven.example",
  LICENSE: ["MIT", "ISC"],
  ARCH: "x86_64",
  BUILDDATE: 1700000000,
  PACKAGER: "Kitchen team",
  REPLACES: "stove<2",
  CONFLICTS: "stove",
  PROVIDES: "libheat.so=2-64",
  DEPENDS: ["power>=230", "door"],
  OPTDEPENDS: ["lamp>=1:4: to see inside", "timer: 5 minutes: or more", "tray"],
  MAKEDEPENDS: "hammer",
});

const OVEN_READ = {
  name: "oven",
  evr: "1:2.0-3",
  arch: "x86_64",
  provides: ["libheat.so = 2-64", "oven = 1:2.0-3"],
  requires: ["power >= 230", "door"],
  conflicts: ["stove"],
  obsoletes: ["stove < 2"],
  suggests: ["lamp >= 1:4", "timer", "tray"],
  mediafile: "oven-1:2.0-3-x86_64.pkg.tar.zst",
  sourcename: "kitchen",
  summary: "Bakes crème brûlée",
  description: "Bakes crème brûlée",
  group: ["home", "heat"],
  license: ["MIT", "ISC"],
  downloadsize: 120,
  installsize: 4500,
  checksum: `sha256:${"ab".repeat(32)}`,
  url: "https://oven.example",
  buildtime: 1700000000,
  packager: "Kitchen team",
};

test("a sync database gives every field", () => {
  expect(solvablesOf(read({ "oven-1:2.0-3/desc": OVEN }))).toEqual([OVEN_READ]);
});

test("libsolv's policy keeps one licence and group, and cuts an optional dependency at its epoch", () => {
  expect(solvablesOf(read({ "oven-1:2.0-3/desc": OVEN }, { policy: "libsolv" }))).toEqual([
    {
      ...OVEN_READ,
      sourcename: undefined,
      group: ["home"],
      license: ["MIT"],
      suggests: ["lamp >= 1", "timer", "tray"],
    },
  ]);
});

test.each([
  ["a byte-order mark", `\ufeff${OVEN}`],
  ["CRLF", OVEN.replaceAll("\n", "\r\n")],
  ["Latin-1", Buffer.from(OVEN, "latin1")],
  ["no final newline", OVEN.trimEnd()],
  ["lower-case tags", OVEN.replace(/%\w+%/g, (tag) => tag.toLowerCase())],
  ["trailing blanks", OVEN.replaceAll("\n", " \n")],
  ["no empty lines", OVEN.replaceAll("\n\n", "\n")],
])("a file with %s reads like a clean one", (_, data) => {
  expect(solvablesOf(read({ "./oven-1:2.0-3/desc": data }))).toEqual([OVEN_READ]);
});

test("names come from desc whatever the folder is called, and sonames are versioned provides", () => {
  const { pool } = read({ "a-b-9-9/desc": sections({ NAME: "lib32-a-1", VERSION: "2-1", PROVIDES: "liba.so=1-32" }) });
  expect(["liba.so=1-32", "liba.so=1-64"].map((dep) => pool.whatProvides(dep).map(String))).toEqual([
    ["lib32-a-1-2-1.any"],
    [],
  ]);
});

test("the files of a package may come in any order, with others between", async () => {
  async function* files() {
    yield { name: "a-1-1/files", data: sections({ FILES: ["usr/", "usr/a b", "%NAME%"] }) };
    yield { name: "b-1-1/desc", data: sections({ NAME: "b", VERSION: "1-1" }) };
    yield { name: "a-1-1/depends", data: sections({ DEPENDS: "b" }) };
    yield { name: "a-1-1/._desc", data: "left by an archiver" };
    yield { name: "a-1-1/desc", data: sections({ NAME: "a", VERSION: "1-1" }) };
  }
  const repo = new Pool({ dist: "arch" }).addRepo("test");
  await streamArchDatabase(repo, files());
  expect(solvablesOf(repo)).toEqual([
    {
      name: "a",
      evr: "1-1",
      arch: "any",
      provides: ["a = 1-1"],
      requires: ["b"],
      filelist: ["/usr", "/usr/a b", "/%NAME%"],
    },
    { name: "b", evr: "1-1", arch: "any", provides: ["b = 1-1"] },
  ]);
});

test("a package that is listed twice keeps each location with its checksum", () => {
  const repo = new Pool({ dist: "arch" }).addRepo("test");
  const copy = (digit) => sections({ NAME: "a", VERSION: "1-1", FILENAME: `${digit}/a`, MD5SUM: digit.repeat(32) });
  readArchDatabase(
    repo,
    ["1", "2"].map((digit) => ({ name: "a-1-1/desc", data: copy(digit) })),
  );
  expect(repo.solvables().map((a) => [a.lookupLocation().path, a.lookupChecksum().hex[0]])).toEqual([
    ["1/a", "1"],
    ["2/a", "2"],
  ]);
});

test("installed packages get a self-provide, size, date and reason, except under libsolv's policy", () => {
  const files = { "a-1-1/desc": sections({ NAME: "a", VERSION: "1-1", SIZE: 9, INSTALLDATE: 8, REASON: 1 }) };
  expect(solvablesOf(read(files, { installed: true }))).toEqual([
    { name: "a", evr: "1-1", arch: "any", provides: ["a = 1-1"], installsize: 9, installtime: 8, autoinstalled: true },
  ]);
  expect(solvablesOf(read(files, { installed: true, policy: "libsolv" }))).toEqual([{ name: "a", evr: "1-1" }]);
});

test("an odd value that solving does not use is a warning", () => {
  const warnings = [];
  const desc = sections({ NAME: "a", VERSION: "1-1", ISIZE: "big", MD5SUM: "SKIP", OPTDEPENDS: "b for c" });
  const repo = read({ "a-1-1/desc": desc }, { onWarning: ({ message }) => warnings.push(message) });
  expect(solvablesOf(repo)).toEqual([{ name: "a", evr: "1-1", arch: "any", provides: ["a = 1-1"] }]);
  expect(warnings).toEqual([
    'x.db/a-1-1/desc:8: "big" is not a whole number; solvable:installsize is left out',
    'x.db/a-1-1/desc:11: "SKIP" is not a valid md5 checksum and is left out',
    'x.db/a-1-1/desc:14: the optional dependency "b for c" is left out',
  ]);
});

test.each([
  ["%VERSION%\n1-1\n", "MALFORMED: x.db/b-1-1/desc: a package has no name"],
  ["%NAME%\nb\n", 'MALFORMED: x.db/b-1-1/desc: "b" has no version'],
  ["%NAME%\nb\nc\n", 'MALFORMED: x.db/b-1-1/desc:3: a package has the name "b" and also "c"'],
  ["%DEPENDS%\nc\n\nd\n", 'MALFORMED: x.db/b-1-1/desc:4: expected a %TAG% but found "d"'],
  ["%DEPENDS%\nc>=\n", 'MALFORMED: x.db/b-1-1/desc:2: "c>=" is not a valid dependency'],
])("damage names its place and adds nothing: %j", (data, refusal) => {
  const repo = new Pool({ dist: "arch" }).addRepo("test");
  const files = [
    { name: "oven-1-1/desc", data: OVEN },
    { name: "b-1-1/desc", data },
  ];
  expect(refusalOf(() => readArchDatabase(repo, files, { file: "x.db" }))).toBe(refusal);
  expect([repo.size, repo.repodata.length]).toEqual([0, 0]);
});

test("an archive of something else is refused, and an empty one is an empty repository", () => {
  expect(refusalOf(() => read({ "src/main.c": "int x;" }))).toBe(
    'WRONG_FORMAT: x.db: not a pacman database: it holds "src/main.c" and no package',
  );
  expect(read({}).size).toBe(0);
});

test("a .PKGINFO gives the package, and the options its file", () => {
  const repo = new Pool({ dist: "arch" }).addRepo("test");
  const info = `# Generated\npkgname = oven\npkgver=2-1\npkgdesc = a = b\nurl = \narch = any\nsize = 7
license = MIT\nlicense = ISC\ndepend = power>=2\noptdepend = lamp: light\nconflict = stove\nreplaces = grill\nxdata = x=y\n`;
  readArchPackageInfo(repo, info, { location: "pkgs/oven.pkg.tar.zst", downloadSize: 3 });
  expect(solvablesOf(repo)).toEqual([
    {
      name: "oven",
      evr: "2-1",
      arch: "any",
      provides: ["oven = 2-1"],
      requires: ["power >= 2"],
      suggests: ["lamp"],
      conflicts: ["stove"],
      obsoletes: ["grill"],
      summary: "a = b",
      description: "a = b",
      license: ["MIT", "ISC"],
      installsize: 7,
      downloadsize: 3,
      mediadir: "pkgs",
      mediafile: "oven.pkg.tar.zst",
    },
  ]);
  expect(refusalOf(() => readArchPackageInfo(repo, "pkgname oven", { file: ".PKGINFO" }))).toBe(
    'MALFORMED: .PKGINFO:1: expected "key = value" but found "pkgname oven"',
  );
});
