import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { Overrides } from "../common/overrides.js";
import { RootFiles } from "../common/root-files.js";
import { AptConf } from "./conf.js";
import { readAptSettings } from "./settings.js";

const CONF = "etc/apt/apt.conf";
const PREFERENCES = "etc/apt/preferences";

function rootWith(files) {
  const root = mkdtempSync(join(tmpdir(), "solvkit-apt-"));
  onTestFinished(() => rmSync(root, { recursive: true }));
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  }
  return new RootFiles(root);
}

async function read(files, setopt = {}) {
  const root = rootWith(files);
  const warnings = [];
  const overrides = new Overrides(setopt, (message) => warnings.push(message.replace(root.path, "")));
  const settings = await readAptSettings(root, overrides).catch(({ code, message }) => ({
    error: `${code} ${message.replace(root.path, "")}`,
  }));
  overrides.reportUnknown("apt");
  return { ...settings, warnings };
}

describe("apt.conf", () => {
  test.each([
    ["a path", 'A::B "1";', ["A::B=1"]],
    ["scopes", 'A { B { C "1"; }; D::E "2"; }; F "3";', ["A::B::C=1", "A::D::E=2", "F=3"]],
    ["a list without its last semicolon", 'A { "x"; "y" }; A:: "z";', ["A::=x", "A::=y", "A::=z"]],
    ["a bare value", "A true;", ["A=true"]],
    ["quoted pieces", 'A "x"\n  "y";', ["A=x y"]],
    ["marks within quotes", 'A "x;y//z#{}/*";', ["A=x;y//z#{}/*"]],
    ["comments", '// A "1";\n# B "2";\n/* C "3";\n*/ D /* ; */ "4"; // E', ["D=4"]],
    ["a scope that is left open", 'A { B "1";', ["A::B=1"]],
    ["#clear", 'A::B { "x"; }; A::BC "1";\n#clear a::b;\nA::B:: "y";', ["A::BC=1", "A::B::=y"]],
    ["#include of a file", '#include "/more/b.conf";\nA "1";', ["B=2", "A=1"]],
    ["#include of a folder", '#include "/more/";', ["B=2", "C=3"]],
    ["a file from Windows", '\uFEFFA "1";\r\nB "2";\r\n', ["A=1", "B=2"]],
  ])("reads %s", (_, text, entries) => {
    const conf = new AptConf(
      rootWith({ [CONF]: text, "more/b.conf": 'B "2";', "more/c": 'C "3";', "more/d.bak": "{" }),
    );
    conf.read(CONF);
    expect(conf.entries.map(({ name, value }) => `${name}=${value}`)).toEqual(entries);
  });

  test.each([
    ['\nA "1;\nB "2";', "2: a quotation mark is not closed"],
    ['/*\n*/\nA "1"\nB "2";', '3: A has more than a value; is a ";" missing?'],
    ['A "1";\nB "2"\n', '2: the last setting does not end in ";"'],
    ['\n{ A "1"; };', '2: a "{" has no name before it'],
    ["A {\n#clear B;\n};", '2: #clear must stand outside any "{ }"'],
    ["#clear;", "1: #clear takes one argument"],
    ['#include "/gone";', "1: the included /gone is not there"],
    ['#include "/etc/apt/apt.conf";', "1: files include each other more than 10 deep"],
    ['APT::NeverAutoRemove {\n"^a(";\n};', '2: "^a(" is not a valid regular expression'],
  ])("%j is refused with its line", async (text, reason) => {
    expect((await read({ [CONF]: text })).error).toBe(`INVALID_CONFIG /${CONF}:${reason}`);
  });

  test("the parts come in order, then apt.conf, then what is for apt-get, then --setopt", async () => {
    const release = (name) => `APT::Default-Release "${name}";`;
    const winner = async (files, setopt) => (await read(files, setopt)).defaultRelease.value;
    const parts = {
      [`${CONF}.d/10a`]: release("first"),
      [`${CONF}.d/20b.conf`]: release("second").toLowerCase(),
      [`${CONF}.d/30c.dpkg-old`]: release("ignored"),
    };
    const forPrograms = `Binary::apt-get::${release("own")} Binary::apt::${release("other")} ${release("main")}`;
    expect([
      await winner(parts),
      await winner({ ...parts, [CONF]: release("main") }),
      await winner({ [CONF]: forPrograms }),
      await winner({ [CONF]: forPrograms }, { "apt::default-release": "given" }),
    ]).toEqual(["second", "main", "own", "given"]);
  });

  test("a list is its items, or its own value between commas", async () => {
    const archs = async (text) => (await read({ [CONF]: text })).foreignArchs;
    expect(await archs('APT::Architectures { "amd64"; "i386"; };')).toEqual(["amd64", "i386"]);
    expect(await archs('APT::Architectures { "i386"; }; APT::Architectures "a,b";')).toEqual(["a", "b"]);
  });

  test("only a setting that bears on a plan and is not honoured gets a warning", async () => {
    const text = 'Acquire::Retries "3";\nAPT::Solver "aspcud";\nAPT::Get::AutoSolving "true";\nDir "/";';
    expect((await read({ [CONF]: text }, { "APT::Get::Fix-Policy-Broken": "1", best: "1" })).warnings).toEqual([
      "/etc/apt/apt.conf:2: APT::Solver is not honoured, so the plan may differ from apt's",
      "--setopt: APT::Get::Fix-Policy-Broken is not honoured, so the plan may differ from apt's",
      '"best" is not a setting of apt that solvkit honours',
    ]);
    expect((await read({ [CONF]: text }, { "APT::Solver": "internal" })).warnings).toEqual([]);
  });
});

describe("preferences", () => {
  const record = (priority) => `Package: kiln\nPin: version 1*\nPin-Priority: ${priority}\n`;

  test("the main file comes before the parts, of which only plain and .pref names count", async () => {
    const { pins } = await read({
      [PREFERENCES]: `Explanation: a heading\n\n# a comment\n${record(1)}`,
      [`${PREFERENCES}.d/b`]: record(-3),
      [`${PREFERENCES}.d/a.pref`]: record(2),
      [`${PREFERENCES}.d/c.save`]: record(4),
    });
    expect(pins.map(({ priority, place }) => `${priority} ${place.split("/").at(-1)}`)).toEqual([
      "1 preferences:4",
      "2 a.pref:1",
      "-3 b:1",
    ]);
  });

  test.each([
    ["Pin: version 1\nPin-Priority: 1", 'the record has no "Package"'],
    ["Package: a\nPin: version 1", '"Pin-Priority" must be a number other than 0'],
    [record(0), '"Pin-Priority" must be a number other than 0'],
    [record("high"), '"Pin-Priority" must be a number other than 0'],
    [record(40000), '"Pin-Priority" must lie between -32768 and 32767'],
    ["Package: /a(/\nPin: version 1\nPin-Priority: 1", "/a(/ is not a valid regular expression"],
  ])("%j is refused with its line", async (text, reason) => {
    const { error } = await read({ [PREFERENCES]: `${record(1)}\n${text}` });
    expect(error).toBe(`INVALID_CONFIG /${PREFERENCES}:5: ${reason}`);
  });

  test.each(["Package: a\nPin: suite stable", "Package: *\nPin: version 1"])("%j gets a warning", async (text) => {
    const { pins, warnings } = await read({ [PREFERENCES]: `${text}\nPin-Priority: 1` });
    expect([pins, warnings]).toEqual([
      [],
      [
        '/etc/apt/preferences:1: the record is ignored, as by apt, because its "Pin" is not a release, an origin or the version of a package',
      ],
    ]);
  });
});
