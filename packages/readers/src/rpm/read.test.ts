import { describe, expect, it } from "vitest";
import { refusalOf, solvablesOf } from "../testing/attribute-dump.js";
import { parseRpmSignatures, readRpm, readRpmHeader, rpmHeadersLength } from "./index.js";
import { crashesOf, listening, newRepo } from "./testing/repos.js";
import { headerBlob, packageBlob, rpmFile, u32 } from "./testing/samples.js";

const BARE = { name: "tool", arch: "x86_64", evr: "1.0-1", provides: ["tool = 1.0-1"] };

function read(tags, options = {}, policy = undefined) {
  const repo = newRepo(policy);
  readRpmHeader(repo, packageBlob("tool", tags), options);
  return solvablesOf(repo)[0];
}

const FULL = packageBlob("tool", {
  1003: [2],
  1004: "A tool",
  1005: "It works.\n\nAuthors:\n--------\n   The team\n",
  1006: [1700000000],
  1007: "builder",
  1009: [4000],
  1011: "Acme",
  1014: "MIT",
  1044: "tools-1.0-1.src.rpm",
  1047: ["tool", "gadget"],
  1113: ["2:1.0-1", "0:3"],
  1112: [8, 8],
  1116: [0, 0, 0, 1],
  1117: ["tool", "tool-again", "link", "tool.conf"],
  1118: ["/usr/bin/", "/etc/"],
  1028: [2048, 2048, 4, 0],
  1030: [0o100755, 0o100755, 0o120777, 0o100644],
  1095: [1, 1, 1, 1],
  1096: [1, 1, 2, 3],
});

describe("an .rpm file", () => {
  it("gives its package, with a hard link's size counted once", () => {
    const repo = newRepo();
    const file = rpmFile(FULL);
    readRpm(repo, file, { location: "x86_64/tool-1.0-1.x86_64.rpm" });
    expect(solvablesOf(repo)).toEqual([
      {
        name: "tool",
        evr: "2:1.0-1",
        arch: "x86_64",
        vendor: "Acme",
        provides: ["tool = 2:1.0-1", "gadget = 3"],
        summary: "A tool",
        description: "It works.",
        authors: "The team",
        buildhost: "builder",
        buildtime: 1700000000,
        license: "MIT",
        installsize: 4000,
        sourcename: "tools",
        sourceevr: true,
        sourcearch: "src",
        diskusage: [
          ["/usr/bin", 3, 3],
          ["/etc", 0, 1],
        ],
        filelist: ["/usr/bin/tool", "/usr/bin/tool-again", "/usr/bin/link", "/etc/tool.conf"],
        mediadir: true,
        mediafile: true,
        downloadsize: file.length,
        headerend: file.length - "payload".length,
      },
    ]);
  });

  it("gives its digests and change log on request", () => {
    const repo = newRepo();
    const blob = packageBlob("tool", { 1080: [5], 1081: ["The team"], 1082: ["- first"] });
    const file = rpmFile(blob, { 1004: new Uint8Array(16).fill(0xab), 269: "c".repeat(40) });
    readRpm(repo, file, { changelog: true, identifiers: true });
    expect(solvablesOf(repo)[0]).toMatchObject({
      pkgid: `md5:${"ab".repeat(16)}`,
      hdrid: `sha1:${"c".repeat(40)}`,
      changelog: [{ "changelog:time": 5, "changelog:author": "The team", "changelog:text": "- first" }],
    });
  });

  it.each([
    [new Uint8Array(0), "EMPTY_INPUT: a.rpm: the file is empty"],
    [Buffer.from("<html>"), "WRONG_FORMAT: a.rpm: this is not an rpm package"],
    [rpmFile(FULL).subarray(0, 200), "TRUNCATED: a.rpm, byte 200: the package is cut off within its headers"],
    [rpmFile(packageBlob("a", { 1124: "drpm" })), "UNSUPPORTED: a.rpm: this is a delta rpm, not a whole package"],
    [rpmFile(packageBlob("a", { 1133: ["b"] })), "UNSUPPORTED: a.rpm: this is a patch rpm, not a whole package"],
    [
      rpmFile(headerBlob({ 1001: "1" })),
      "MALFORMED: a.rpm, byte 112: the rpm header is damaged: the package has no name",
    ],
    [
      rpmFile(packageBlob("a", { 1049: ["b", "c"], 1050: [""], 1048: [0] })),
      "MALFORMED: a.rpm, byte 112: the rpm header is damaged: the dependency tags 1049, 1050 and 1048 differ in length",
    ],
    [
      rpmFile(u32(1, 2 ** 31)),
      "LIMIT_EXCEEDED: a.rpm, byte 112: an rpm header claims 1 entries and 2147483648 bytes; the limit is 65535 entries and 256 MiB",
    ],
  ])("is refused if it is no whole package (%#)", (bytes, message) => {
    const repo = newRepo();
    expect(refusalOf(() => readRpm(repo, bytes, { file: "a.rpm" }))).toBe(message);
    expect(repo.size).toBe(0);
  });

  it("is refused if it is smaller than it says, except by libsolv", () => {
    const file = rpmFile(FULL, { 1000: [5000] });
    expect(refusalOf(() => readRpm(newRepo(), file, { downloadSize: 900 }))).toBe(
      "TRUNCATED: byte 900: the package is cut off; it should have 5136 bytes",
    );
    expect(readRpm(newRepo("libsolv"), file, { downloadSize: 900 }).added).toBe(1);
  });

  it("never crashes the reader, wherever it is damaged", () => {
    expect(crashesOf(rpmFile(FULL), readRpm, 3)).toEqual([]);
  });
});

describe("a header", () => {
  it("sorts requirements by their flags and keeps repeats", () => {
    const requires = { 1049: ["lib", "(a or b)", "sh", "sh", "awk"], 1050: ["0:2", "", "", "", ""] };
    expect(read({ ...requires, 1048: [12, 0, 1 << 9, 1 << 11, 1 << 10] })).toEqual({
      ...BARE,
      requires: ["lib >= 2", "(a or b)", "solvable:prereqmarker", "sh", "sh", "awk"],
      prereq_ignoreinst: ["awk"],
    });
  });

  it("has rpmlib() requirements that the system meets, or that are dropped on request", () => {
    const tags = { 1049: ["rpmlib(FileDigests)"], 1050: ["4.6.0-1"], 1048: [10] };
    const repo = newRepo();
    const [tool] = readRpmHeader(repo, packageBlob("tool", tags)).solvables();
    const providers = repo.pool.whatProvides(tool.lookupDeps("solvable:requires")[0]);
    expect(providers.map((provider) => provider.isSystem)).toEqual([true]);
    expect(read(tags, { rpmlib: "drop" })).toEqual(BARE);
  });

  it("falls back on the old tags of weak dependencies", () => {
    const suggests = { 1156: ["weak", "strong"], 1157: ["", ""], 1158: [0, 1 << 27] };
    const enhances = { 1159: ["packageand(a:b)"], 1160: [""], 1161: [1 << 27] };
    expect(read({ ...suggests, ...enhances })).toEqual({
      ...BARE,
      recommends: ["strong"],
      suggests: ["weak"],
      supplements: ["(a and b)"],
    });
  });

  it("is a source package by its mark or by its files having no directory", () => {
    expect(read({ 1106: [1], 1051: [0] })).toEqual({ name: "tool", arch: "nosrc", evr: "1.0-1" });
    expect(read({ 1116: [0], 1117: ["tool.spec"], 1118: [""] })).toEqual({
      name: "tool",
      arch: "src",
      evr: "1.0-1",
      filelist: ["/tool.spec"],
    });
  });

  it("may hold Latin-1, a 64-bit size and translations", () => {
    const summary = { type: 9, count: 2, data: Buffer.from("Caf\xe9\0Kaffee\0", "latin1") };
    expect(read({ 1004: summary, 1009: [1], 5009: { type: 5, count: 1, data: u32(2, 0) } })).toEqual({
      ...BARE,
      summary: "Café",
      installsize: 2 ** 33,
    });
  });

  it("only warns of an odd value that solving does not use, or of a malformed rich dependency", () => {
    const options = listening();
    expect(read({ 1006: "yesterday", 5046: ["(a or"], 5047: [""], 5048: [0] }, options)).toEqual(BARE);
    expect(options.warnings).toEqual([
      'byte 0: dropped the malformed dependency "(a or"',
      "byte 0: the rpm header is damaged: tag 1006 does not hold numbers",
    ]);
  });

  it("has its list of whole paths from before rpm 4 read natively", () => {
    expect(read({ 1027: ["/bin/tool"] })).toEqual({ ...BARE, filelist: ["/bin/tool"] });
    expect(read({ 1027: ["/bin/tool"] }, {}, "libsolv")).toEqual(BARE);
  });
});

describe("the signatures of a package", () => {
  const blob = packageBlob("tool", { 5092: ["AB".repeat(64)], 5093: [10] });
  const file = rpmFile(blob, { 268: Uint8Array.of(1), 1002: Uint8Array.of(2), 278: ["AwQ="], 273: "cd".repeat(32) });

  it("come with the ranges that they cover and the digests", () => {
    const headerEnd = file.length - "payload".length;
    expect(parseRpmSignatures(file.subarray(0, headerEnd))).toEqual({
      headerStart: headerEnd - blob.length - 8,
      headerEnd,
      signatures: [
        { covers: "header", packet: Uint8Array.of(3, 4) },
        { covers: "header", packet: Uint8Array.of(1) },
        { covers: "header+payload", packet: Uint8Array.of(2) },
      ],
      headerDigest: { type: "sha256", hex: "cd".repeat(32) },
      payloadDigest: { type: "sha512", hex: "ab".repeat(64) },
    });
  });

  it("are found by reading no more than the headers", () => {
    let length = 1;
    while (rpmHeadersLength(file.subarray(0, length)) > length) length = rpmHeadersLength(file.subarray(0, length));
    expect(file.subarray(length).toString()).toBe("payload");
  });
});
