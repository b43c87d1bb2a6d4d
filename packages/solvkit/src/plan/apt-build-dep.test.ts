import { expect, test } from "vitest";
import { aptAnswer } from "../testing/apt-root.js";

const stable = [
  ...["build-essential 1", "kiln-bin 1; Source: kiln", "peat 1", "coal 1", "tongs 1; Multi-Arch: foreign"],
  ...["libash 1; Multi-Arch: same", "libash 1 i386; Multi-Arch: same"],
];
const INDEX = "/var/lib/apt/lists/deb.invalid_dists_stable_main_source_Sources";
const source = (name, version, fields) =>
  `Package: ${name}\nBinary: ${name}-bin,\n ${name}-doc\nVersion: ${version}\n${fields}\n`;
const installs = (...names) =>
  ["build-essential", ...names].map((name) => `install ${name.includes(".") ? name : `${name}-1.amd64`}`).sort();
const fromIndex = (sources, request = {}, installed = []) =>
  aptAnswer({ suites: { stable }, sources, installed }, { buildDep: ["kiln"], ...request });
const fromFile = (name, text, spec = name) =>
  aptAnswer({ suites: { stable }, files: { [name]: text } }, (root) => ({ buildDep: [`${root}/${spec}`] }));
const SOURCES = [
  source("kiln-tools", 3, "Build-Depends: tongs"),
  source("kiln", 1, "Build-Depends: peat"),
  source("kiln", 2, "Build-Depends: coal"),
].join("\n");

test.each([
  ["kiln", "coal"],
  ["KILN", "coal"],
  ["kiln=1", "peat"],
  ["kiln/oak", "coal"],
  ["kiln-bin", "peat"],
  ["kiln-doc", "coal"],
])("%s finds the source package that needs %s", async (spec, name) => {
  expect(await fromIndex(SOURCES, { buildDep: [spec] })).toEqual(installs(name));
});

test.each([
  ["Windows line ends and a byte-order mark", `\uFEFF${SOURCES.replaceAll("\n", "\r\n")}`],
  ["blanks at the ends of lines", SOURCES.replaceAll("\n", " \n")],
  ["no blank after a colon", SOURCES.replaceAll(": ", ":")],
])("an index with %s is read alike", async (_, sources) => {
  expect(await fromIndex(sources)).toEqual(installs("coal"));
});

test.each([
  ["peat [amd64], coal [i386]", {}, ["peat"]],
  ["peat [!amd64], coal [!i386 !armhf]", {}, ["coal"]],
  ["peat [hurd-any] | coal [linux-any], tongs [any-amd64]", {}, ["coal", "tongs"]],
  ["peat <!nocheck>, coal <stage1>", {}, ["peat"]],
  ["peat <!nocheck>, coal <stage1 nocheck> <cross>", { buildProfiles: ["nocheck"] }, []],
  ["peat <!nocheck>, coal <stage1> <nocheck>", { buildProfiles: ["nocheck"] }, ["coal"]],
  ["peat (>> 1) | coal (>= 1),", {}, ["coal"]],
  ["libash, tongs, peat:native, coal [amd64]", { hostArch: "i386" }, ["libash-1.i386", "tongs", "peat"]],
  ["peat\nBuild-Depends-Arch: coal\nBuild-Depends-Indep: tongs", {}, ["peat", "coal", "tongs"]],
  ["peat\nBuild-Depends-Indep: tongs", { setopt: { "APT::Get::Arch-Only": "true" } }, ["peat"]],
])("Build-Depends: %j with %j", async (text, request, names) => {
  expect(await fromIndex(source("kiln", 1, `Build-Depends: ${text}`), request)).toEqual(installs(...names));
});

test("Build-Conflicts erases, and keeps an alternative out", async () => {
  const sources = source("kiln", 1, "Build-Depends: peat | coal\nBuild-Conflicts: peat, tongs");
  expect(await fromIndex(sources, {}, ["tongs 1"])).toEqual(["erase tongs-1.amd64", ...installs("coal")]);
});

test.each([
  [
    "a stray line in another package",
    `Package: other\nstray\n\n${SOURCES}`,
    '2: expected "Field: value" but found "stray"',
  ],
  ["a web page", "<html>Not found</html>\n", '1: expected "Field: value" but found an HTML page'],
  [
    "an open bracket",
    `\n${source("kiln", 1, "Build-Depends: peat (>= 1")}`,
    '6: "peat (>= 1" is not a build dependency',
  ],
  ["a wrong comparison", source("kiln", 1, "Build-Depends: peat (=> 1)"), '5: "peat (=> 1)" is not a build dependency'],
])("an index with %s is refused with its name and line", async (_, sources, reason) => {
  expect((await fromIndex(sources)).map((line) => line.replace(/^[A-Z_]+: /, ""))).toEqual([`${INDEX}:${reason}`]);
});

test("a source package that is not there is told", async () => {
  expect(await fromIndex(SOURCES, { buildDep: ["oven"] })).toMatchInlineSnapshot(`
    [
      "No source package matches "oven".",
      "Ways out:",
      "  1. Add a "deb-src" source that has it.",
      "  2. Name its .dsc or debian/control file.",
    ]
  `);
});

test("a signed .dsc is read, and its lines keep their numbers", async () => {
  const dsc = (text) =>
    `-----BEGIN PGP SIGNED MESSAGE-----\nHash: SHA512\n\nSource: kiln\nBuild-Depends: ${text}\n\n-----BEGIN PGP SIGNATURE-----\n\nabcd\n-----END PGP SIGNATURE-----\n`;
  expect(await fromFile("kiln.dsc", dsc("peat"))).toEqual(installs("peat"));
  expect(await fromFile("kiln.dsc", dsc("peat").replaceAll("\n", " \r\n"))).toEqual(installs("peat"));
  expect(await fromFile("kiln.dsc", dsc("peat coal"))).toEqual([
    'INVALID_SOURCE: /kiln.dsc:5: "peat coal" is not a build dependency',
  ]);
});

test.each(["kiln/debian/control", "kiln"])("debian/control is read through %s", async (spec) => {
  const text =
    "# A kiln\nSource: kiln\nBuild-Depends:\n peat,\n# tongs,\n coal,\n\nPackage: kiln-bin\nDepends: libash\n";
  expect(await fromFile("kiln/debian/control", text, spec)).toEqual(installs("peat", "coal"));
});

test("the control file of a binary package is refused", async () => {
  expect(await fromFile("control", "Package: kiln\n")).toMatchInlineSnapshot(`
    [
      "INVALID_SOURCE: /control: this describes no source package: its first stanza has no "Source"",
    ]
  `);
});
