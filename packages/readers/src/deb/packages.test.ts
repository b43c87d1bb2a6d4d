import { Pool } from "@solvkit/core";
import { describe, expect, it } from "vitest";
import { refusalOf, solvablesOf } from "../testing/attribute-dump.js";
import { readDebPackages, streamDebPackages } from "./packages.js";

function read(input, policy = "native", onWarning = undefined) {
  const repo = new Pool({ dist: "deb", arch: "amd64", policy }).addRepo("test");
  readDebPackages(repo, input, { file: "Packages", onWarning });
  return repo;
}

const first = (input, policy) => solvablesOf(read(input, policy))[0];
const requiresOf = (field, policy) => first(`Package: a\nVersion: 1\nDepends: ${field}\n`, policy).requires;

const KETTLE = `Package: kettle
Source: kitchen (1.0-1)
Version: 2:1.0-1+b1
Architecture: amd64
Multi-Arch: Foreign
Essential: yes
Priority: Required
Installed-Size: 3
Depends: water (>= 1), gas | power:any (<< 3), socket
Pre-Depends: socket
Breaks: pot (<< 2)
Conflicts: urn
Replaces: pot (<< 2), urn
Provides: boiler, heater (= 4)
Recommends: tea
Suggests: biscuit
Enhances: morning
Description: boils water
 Quickly, à la carte.
 .
  - and safely
Homepage: https://example.org/kettle
Filename: pool/k/kettle_1.0-1+b1_amd64.deb
Size: 1234
SHA256: ${"ab".repeat(32)}
MD5sum: ${"cd".repeat(16)}
`;

const SHARED = {
  name: "kettle",
  arch: "amd64",
  evr: "2:1.0-1+b1",
  provides: ["boiler", "heater = 4", "kettle = 2:1.0-1+b1"],
  conflicts: ["pot << 2", "urn"],
  requires: ["water >= 1", "gas | power:any << 3", "solvable:prereqmarker", "socket"],
  recommends: ["tea"],
  suggests: ["biscuit"],
  enhances: ["morning"],
  installsize: 3072,
  summary: "boils water",
  description: "Quickly, à la carte.\n.\n - and safely",
  url: "https://example.org/kettle",
  mediadir: "pool/k",
  mediafile: "kettle_1.0-1+b1_amd64.deb",
  checksum: `sha256:${"ab".repeat(32)}`,
  sourcename: "kitchen",
};

describe("a Debian package", () => {
  it("is read as apt reads it", () => {
    expect(first(KETTLE)).toEqual({
      ...SHARED,
      multiarch: "foreign",
      essential: true,
      priority: "required",
      sourceevr: "1.0-1",
      breaks: ["pot << 2"],
      replaces: ["pot << 2", "urn"],
      downloadsize: 1234,
    });
  });

  it("is read as libsolv reads it, where every Replaces obsoletes the first conflict", () => {
    expect(first(KETTLE, "libsolv")).toEqual({ ...SHARED, multiarch: "Foreign", obsoletes: ["pot << 2", "pot << 2"] });
    expect(first("Package: a\nReplaces: b\n", "libsolv").obsoletes).toBeUndefined();
  });

  it("needs only a name", () => {
    expect(first("Package: a\n")).toEqual({ name: "a", arch: "all", evr: "", provides: ["a = "], sourcename: true });
  });

  it("may have unknown fields, and values that start on the next line", () => {
    const text = "X-Odd: 1\n Depends: no\nPackage:\n a\nVersion:1\nDepends:\n b,\n\tc (>=\n 2),\nDescription:\n text\n";
    expect(first(text)).toMatchObject({
      name: "a",
      evr: "1",
      requires: ["b", "c >= 2"],
      summary: "",
      description: "text",
    });
  });

  it("keeps the location and checksum of each of two equal packages", () => {
    const stanza = (folder, digit) =>
      `Package: a\nVersion: 1\nFilename: ${folder}/a.deb\nMD5sum: ${digit.repeat(32)}\n\n`;
    const found = solvablesOf(read(stanza("./x", "1") + stanza(".", "2")));
    expect(found.map(({ mediadir, mediafile, checksum }) => [mediadir, mediafile, checksum])).toEqual([
      ["x", "a.deb", `md5:${"1".repeat(32)}`],
      [undefined, "a.deb", `md5:${"2".repeat(32)}`],
    ]);
  });

  it("may have a line of any length", () => {
    const names = Array.from({ length: 20_000 }, (_, index) => `part-${index}`);
    expect(requiresOf(names.join(", "))).toEqual(names);
  });
});

describe("a dependency", () => {
  it("has dpkg's meaning of < and >, or libsolv's", () => {
    expect(requiresOf("b(<1),c (> 1), d (1)")).toEqual(["b <= 1", "c >= 1", "d = 1"]);
    expect(requiresOf("b(<1),c (> 1)", "libsolv")).toEqual(["b << 1", "c >> 1"]);
  });

  it("has its qualifier apart from its name", () => {
    const parts = (policy) =>
      read("Package: a\nDepends: b:any, c:i386, d:native\n", policy)
        .solvables()[0]
        .lookupIdArray("solvable:requires")
        .map((dep) => [dep.name, dep.relation?.operator]);
    expect(parts("native")).toEqual([
      ["b", "multiarch"],
      ["c", "arch"],
      ["d", undefined],
    ]);
    expect(parts("libsolv")).toEqual([
      ["b", "multiarch"],
      ["c:i386", undefined],
      ["d:native", undefined],
    ]);
  });

  it("ends at a restriction for libsolv only", () => {
    expect(requiresOf("b [amd64] <!nocheck> | c, d")).toEqual(["b | c", "d"]);
    expect(requiresOf("b [amd64] | c, d", "libsolv")).toEqual(["b", "d"]);
  });

  it("with a version is met by a versioned provide only", () => {
    const { pool } = read("Package: bare\nProvides: v\n\nPackage: exact\nProvides: v (= 2)\n");
    expect(pool.whatProvides("v (>= 1)").map((one) => one.name)).toEqual(["exact"]);
  });
});

describe("dpkg's status", () => {
  const states = ["install ok installed", "deinstall ok config-files", "purge ok not-installed", "hold ok unpacked"];
  const status = states.map((state, index) => `Package: p${index}\nStatus: ${state}\nVersion: 1\n`).join("\n");
  const statesOf = (policy) => solvablesOf(read(status, policy)).map((one) => one.installstatus);

  it("leaves out removed packages, except for libsolv", () => {
    expect(statesOf("native")).toEqual(["install ok installed", "hold ok unpacked"]);
    expect(statesOf("libsolv")).toEqual(states);
  });
});

describe("a file as people save it", () => {
  const clean = `${KETTLE}\n${KETTLE.replace("kettle", "jug")}`;

  it.each([
    ["a byte-order mark and CRLF", `\ufeff${clean.replaceAll("\n", "\r\n")}`],
    ["Latin-1", Buffer.from(clean, "latin1")],
    ["UTF-16", Buffer.from(`\ufeff${clean}`, "utf16le")],
    ["a byte-order mark in the middle", clean.replace("\n\n", "\n\n\ufeff")],
    ["no final newline", clean.trimEnd()],
    ["other letter case", clean.replace(/^[\w-]+:/gm, (name) => name.toUpperCase())],
    ["blanks at the ends of fields and between stanzas", clean.replace(/^(\S.*|)$/gm, "$1 \t")],
    ["comments and extra empty lines", `\n# index\n${clean.replace("\n\n", "\n\n\n# next\n")}\n\n`],
  ])("with %s gives the same packages", (_, input) => {
    expect(solvablesOf(read(input))).toEqual(solvablesOf(read(clean)));
  });

  it.each([1, 7, 600])("gives the same packages in chunks of %i bytes that are only lent", async (size) => {
    const bytes = Buffer.from(clean);
    async function* chunks() {
      const lent = new Uint8Array(size);
      for (let at = 0; at < bytes.length; at += size) yield lent.subarray(0, bytes.copy(lent, 0, at));
    }
    const repo = new Pool({ dist: "deb" }).addRepo("test");
    expect((await streamDebPackages(repo, chunks())).added).toBe(2);
    expect(solvablesOf(repo)).toEqual(solvablesOf(read(clean)));
  });

  it("may be empty", () => {
    expect(read("").size).toBe(0);
  });

  it("gets warnings for odd values that solving does not use", () => {
    const warnings = [];
    const text = "Package: a\nInstalled-Size: big\nSHA1: 12\n\nNote: none\n\n";
    expect(read(text, "native", (warning) => warnings.push(warning.message)).size).toBe(1);
    expect(warnings).toEqual([
      'Packages:2: "Installed-Size" of a is not a number: "big"',
      'Packages:3: "SHA1" of a is not a checksum: "12"',
      'Packages:5: stanzas without "Package" are ignored',
    ]);
  });
});

describe("a damaged file", () => {
  it.each([
    ["Package: a\nDepends: b (>= 1, c\n", 'MALFORMED: Packages:2: "Depends" of a has an unclosed "("'],
    ["Package: a\nDepends: b (>=)\n", 'MALFORMED: Packages:2: "Depends" of a has a comparison without a version'],
    [
      "Package: a\nDepends: b >= 1\n",
      'MALFORMED: Packages:2: "Depends" of a has ">= 1" where a comma or "(" should be',
    ],
    ["Package: a\nDepends: | b\n", 'MALFORMED: Packages:2: "Depends" of a has an entry without a name'],
    [
      `Package: a\nDepends: ${"b|".repeat(5000)}c\n`,
      'LIMIT_EXCEEDED: Packages:2: "Depends" of a has more than 1000 alternatives',
    ],
    ["Package: a\nVersion: 1\n Depends: b\n", 'MALFORMED: Packages:2: "Version" of a is not one word'],
    ["Package: a\nPackage: b\n", 'MALFORMED: Packages:2: a second "Package" field; an empty line must come before it'],
    ["Package: a\n\x1b[2J\n", 'MALFORMED: Packages:2: expected "Field: value" but found "\\u001b[2J"'],
    ["Package: a\n\x1bDepends: b\n", 'MALFORMED: Packages:2: expected "Field: value" but found "\\u001bDepends: b"'],
    [
      "Package: a\nDepends: b\u00a0(1)\n",
      'MALFORMED: Packages:2: "Depends" of a has "\\u00a0(1)" where a comma or "(" should be',
    ],
    ["<html>\n404\n", "WRONG_FORMAT: Packages:1: expected Debian package stanzas but this is an HTML page"],
    ["Origin: Example\n", 'WRONG_FORMAT: Packages:1: no stanza has a "Package" field'],
  ])("%# is refused with the place and the cause", (text, refusal) => {
    expect(refusalOf(() => read(text))).toBe(refusal);
  });

  it("is seen to be cut at any place in a stanza", () => {
    const cuts = Array.from({ length: KETTLE.length - 2 }, (_, at) => `${KETTLE}\n${KETTLE.slice(0, at + 1)}`);
    expect(cuts.filter((text) => !refusalOf(() => read(text)).startsWith("TRUNCATED"))).toEqual([]);
  });

  it("is not mistaken for a hand-written one whose stanzas differ", () => {
    expect(read("Package: a\nVersion: 1\nArchitecture: all\n\nPackage: b\nVersion: 1\nDepends: a").size).toBe(2);
  });

  it("leaves the pool as it was, as does an abort", async () => {
    const repo = read(KETTLE);
    const before = solvablesOf(repo);
    expect(() => readDebPackages(repo, "Package: b\nProvides: boiler\n\nPackage: c\nDepends: (\n")).toThrow();
    const controller = new AbortController();
    function* chunks() {
      yield Buffer.from(`${KETTLE}\n`);
      controller.abort(new Error("enough"));
      yield Buffer.from(KETTLE);
    }
    await expect(streamDebPackages(repo, chunks(), { signal: controller.signal })).rejects.toThrow("enough");
    expect(solvablesOf(repo)).toEqual(before);
    expect(repo.pool.whatProvides("boiler").map(String)).toEqual(["kettle-2:1.0-1+b1.amd64"]);
  });
});

it("keeps only what plans depend on when no details are wanted", () => {
  const repo = new Pool({ dist: "deb", arch: "amd64" }).addRepo("test");
  readDebPackages(repo, KETTLE, { details: false });
  const [lean] = solvablesOf(repo);
  const whole = first(KETTLE);
  expect(whole).toMatchObject(lean);
  expect(Object.keys(whole).filter((key) => !(key in lean))).toMatchInlineSnapshot(`
    [
      "summary",
      "description",
      "url",
      "mediadir",
      "mediafile",
      "checksum",
    ]
  `);
});
