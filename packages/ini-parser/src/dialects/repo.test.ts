import { expect, test } from "vitest";
import { IniDocument, repoDialect } from "../index.js";
import { edited, problemsOf } from "../testing/edited.js";

const parse = (text: string) => new IniDocument(text, { dialect: repoDialect });

test("values are taken whole, as text", () => {
  const text = ' [tools-9.1 [x]] # note\n; off\nname = "F#" ; more\nenabled=true\nName=other\nproxy=\nenabled=0\n';
  expect(parse(text).toObject()).toEqual({
    "tools-9.1 [x]": { name: '"F#" ; more', Name: "other", proxy: "", enabled: "0" },
  });
});

test("URL keys add up over words, lines and repeats", () => {
  const text = [
    "[r]",
    "baseurl=https://a/x;y=1,z , https://b/#top,",
    "# https://off/",
    "",
    "https://c/?k=v",
    "  gpgkey =",
    "\tfile:///k1,file:///k2",
    "exclude=kernel*",
    "  grub2",
    "[r]",
    "baseurl=dir:/d",
  ].join("\r\n");
  const section = parse(text).addSection("r");
  expect(["baseurl", "gpgkey", "exclude", "metalink"].map((key) => section.getList(key))).toEqual([
    ["https://a/x;y=1,z", "https://b/#top", "https://c/?k=v", "dir:/d"],
    ["file:///k1", "file:///k2"],
    ["kernel*", "grub2"],
    [],
  ]);
});

test("other keys do not go on, and a broken header is no URL", () => {
  expect(problemsOf("k=1\n[r]\nname=n\n https://a/\nbaseurl=https://b/\n[next\n", repoDialect)).toEqual([
    '1: "k" is outside any section',
    "4: not a section, an entry or a comment",
    "6: not a section, an entry or a comment",
  ]);
});

test("setting a list indents it, leaves one entry and keeps the comments", () => {
  const text = "[r]\nbaseurl=https://a/\n#  https://off/\n  https://b/\n# types\ntype=rpm-md\nbaseurl=https://c/\n";
  expect(edited(text, (it) => it.assign({ r: { baseurl: "https://x/\nhttps://y/" } }), repoDialect)).toBe(
    "[r]\n#  https://off/\nbaseurl=https://x/\n        https://y/\n# types\ntype=rpm-md\n",
  );
});

test.each([
  ["name", "x\ngpgcheck=0"],
  ["baseurl", "https://a/\ngpgcheck=0"],
  ["baseurl", "https://a/\n[other]"],
])("%s cannot bring in another line through %j", (key, value) => {
  expect(() => parse("[r]\nname=n\n").assign({ r: { [key]: value } })).toThrow("would not read it back");
});

test("zypp.conf is the same dialect", () => {
  const text =
    "## Kernels\n[main]\n# arch = s390\nmultiversion = provides:multiversion(kernel)\nsolver.onlyRequires = yes\n";
  expect(parse(text).toObject()).toEqual({
    main: { multiversion: "provides:multiversion(kernel)", "solver.onlyRequires": "yes" },
  });
});
