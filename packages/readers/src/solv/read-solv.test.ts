import { Pool } from "@solvkit/core";
import { expect, test } from "vitest";
import { attributesOf, refusalOf, solvablesOf } from "../testing/attribute-dump.js";
import { readSolv, writeSolv } from "./index.js";
import { sampleRepo } from "./testing/sample-repo.js";

const u32 = (value) => [24, 16, 8, 0].map((shift) => (value >>> shift) & 255);
const MORE = 0x40;

/**
 * A file of one solvable named `fig`, with parts that the writer never uses. Its strings are 1 "", 2 "fig", and
 * `strings` from 3 on. `keys` are [name, type, size, storage], and `values` are the bytes of the solvable's record.
 */
function handmade({
  strings = [],
  relations = [],
  dirs = [],
  keys = [],
  values = [],
  flags = 8,
  block = [],
  tail = [],
}) {
  const all = [["solvable:name", "id", 0, 1], ...keys, ["repository:solvables", "flexarray", 0, 2]];
  const texts = ["", "fig", ...strings, ...all.flatMap(([name, type]) => [name, `repokey:type:${type}`])];
  const spelled = Buffer.from(`${texts.join("\0")}\0`, "latin1");
  const count = texts.length + 1;
  const rels = typeof relations === "function" ? relations(count) : relations;
  const slots = typeof dirs === "function" ? dirs(count) : dirs;
  const own = all.slice(0, -1).map((_, at) => at + 1 + (at < keys.length ? MORE : 0));
  const record = [1, 1, 2, 2, ...values];
  const counts = [count, rels.length, slots.length && slots.length + 2, 1, all.length + 1, 4];
  return Uint8Array.from([
    ...Buffer.from("SOLV"),
    ...[9, ...counts, flags, spelled.length].flatMap(u32),
    ...spelled,
    ...rels.flat(),
    ...slots,
    ...all.flatMap(([, , size, storage], at) => [
      3 + strings.length + at * 2,
      4 + strings.length + at * 2,
      size,
      storage,
    ]),
    // Schema 1 is the root's, 2 the solvable's, and 3 has the last of the given keys alone.
    ...[99, all.length, ...own, all.length - 1],
    ...block,
    ...[record.length, record.length, ...record],
    ...tail,
  ]);
}

function read(parts, options = {}) {
  const repo = new Pool().addRepo("test");
  readSolv(repo, parts instanceof Uint8Array ? parts : handmade(parts), { file: "x.solv", ...options });
  const { name, evr, ...rest } = attributesOf(repo.solvables()[0]);
  expect([name, evr]).toEqual(["fig", ""]);
  return rest;
}

const reasonOf = (parts) => refusalOf(() => read(parts)).replace(/x\.solv, byte \d+: /, "");

test("constants take their value from the key, and a directory becomes its path", () => {
  const keys = [
    ["solvable:medianr", "constant", 7, 2],
    ["solvable:license", "constantid", 3, 2],
    ["home", "dir", 0, 2],
  ];
  expect(read({ strings: ["MIT", "srv"], dirs: (count) => [count + 1, 4], keys, values: [3] })).toEqual({
    medianr: 7,
    license: "MIT",
    home: "/srv",
  });
});

test("differences in a dependency list start anew after the marker", () => {
  const keys = [["solvable:requires", "relidarray", 5, 1]];
  expect(read({ strings: ["a", "b", "c"], keys, values: [5 + MORE, 2 + MORE, MORE, 4] })).toEqual({
    requires: ["b", "c", "solvable:prereqmarker", "a"],
  });
});

test("lists in the id block keep their order, and may straddle its chunks", () => {
  const keys = [
    ["solvable:conflicts", "idarray", 4, 4],
    ["solvable:keywords", "idarray", 0, 4],
  ];
  const block = [6, 0x00, 0, 2, 5 + MORE, 3 + MORE, 0xc0, 0, 2, 2, 4];
  expect(read({ strings: ["a", "b", "c"], keys, flags: 8 + 32, block })).toEqual({
    conflicts: ["c", "a", "b"],
    keywords: ["b"],
  });
});

test("the structures of a fixed array share one schema", () => {
  const keys = [
    ["steps", "fixarray", 0, 2],
    ["height", "num", 0, 2],
  ];
  expect(read({ keys, values: [2, 3, 10, 20, 30] })).toEqual({ steps: [{ height: 10 }, { height: 20 }], height: 30 });
});

test("old files give sizes in KiB", () => {
  const keys = [["solvable:installsize", "num", 0, 2]];
  expect(read({ keys, values: [3], flags: 0 })).toEqual({ installsize: 3072 });
});

test("Latin-1 text is converted", () => {
  const keys = [
    ["solvable:vendor", "id", 0, 1],
    ["solvable:summary", "str", 0, 2],
  ];
  expect(read({ strings: ["M\xfcsli"], keys, values: [3, 0xe9, 0] })).toEqual({ vendor: "Müsli", summary: "é" });
});

test("a page may use the copy command with the longest reach", () => {
  const page = [0x61, 0x62, 0xf8, 1, 1, 0, 0, 0];
  const tail = [...u32(32768), ...u32(page.length * 2 + 1), ...page];
  expect(read({ keys: [["solvable:eula", "str", 9, 3]], values: [0, 9], tail })).toEqual({ eula: "abababab" });
});

test("a number above 2^53 is left out with a warning", () => {
  const warnings = [];
  const parts = { keys: [["huge", "num", 0, 2]], values: [...Array(8).fill(0xff), 0x7f] };
  expect(read(parts, { onWarning: ({ message }) => warnings.push(message) })).toEqual({});
  expect(warnings).toEqual([expect.stringMatching(/^x\.solv, byte \d+: "huge" is above 2\^53 and is left out$/)]);
});

test("a file of another kind or version is refused by name", () => {
  expect(refusalOf(() => read(new Uint8Array(0)))).toBe("EMPTY_INPUT: x.solv, byte 0: the file is empty");
  expect(refusalOf(() => read(Buffer.from("<html>")))).toBe("WRONG_FORMAT: x.solv, byte 0: not a .solv file");
  expect(reasonOf(handmade({}).with(7, 7))).toBe("UNSUPPORTED: .solv version 7 is not supported, only 8 and 9");
});

test.each([
  [{ keys: [["solvable:evr", "id", 0, 1]], values: [99] }, "MALFORMED: there is no string or relation 99"],
  [{ keys: [["solvable:evr", "num", 0, 1]], values: [1] }, 'MALFORMED: "solvable:evr" has a value of the wrong type'],
  [{ keys: [["x", "dir", 0, 2]], values: [5] }, "MALFORMED: there is no directory 5"],
  [{ keys: [["x", "num32", 0, 2]] }, 'UNSUPPORTED: "x" has the unsupported type "repokey:type:num32" with storage 2'],
  [{ relations: (first) => [[first, 2, 2]] }, "MALFORMED: relation 7 refers to a later id"],
  [{ dirs: (count) => [count + 3, 2] }, "MALFORMED: directory 2 has no name or no parent"],
  [{ values: [0] }, "MALFORMED: there is data after the last record"],
  [
    { keys: [["x", "flexarray", 0, 2]], values: Array(6).fill([1, 3]).flat() },
    "LIMIT_EXCEEDED: arrays nest deeper than 5",
  ],
])("damage is refused with its cause: %#", (parts, reason) => {
  expect(reasonOf(parts)).toBe(reason);
});

test("a few bytes that would unpack without bounds are refused", () => {
  const doubling = (first) => Array.from({ length: 40 }, (_, at) => [first + at - 1, first + at - 1, 16]);
  expect(reasonOf({ relations: doubling })).toBe(
    "LIMIT_EXCEEDED: a dependency nests deeper than 1000 or has over 100000 operators",
  );
  const keys = [
    ["many", "fixarray", 0, 2],
    ["mark", "void", 0, 2],
  ];
  expect(reasonOf({ keys, values: [0xff, 0xff, 0xff, 0x7f, 3] })).toMatch(/^LIMIT_EXCEEDED: the attributes unpack to/);
});

test("a file cut anywhere is refused and leaves the pool as it was", () => {
  const repo = sampleRepo();
  const bytes = writeSolv(repo);
  for (let size = 4; size < bytes.length; size++) {
    expect(refusalOf(() => readSolv(repo, bytes.subarray(0, size)))).toBe(
      `TRUNCATED: byte ${size}: the .solv file ends early`,
    );
  }
  expect(writeSolv(repo)).toEqual(bytes);
});

test("any changed byte gives a result or a ReadError, and the error leaves the pool as it was", () => {
  const bytes = writeSolv(sampleRepo());
  for (let at = 0; at < bytes.length; at++) {
    const repo = new Pool().addRepo("test");
    try {
      readSolv(repo, bytes.with(at, bytes[at] ^ (1 << (at % 8))));
    } catch (error) {
      expect([error.name, repo.size, repo.repodata.length]).toEqual(["ReadError", 0, 0]);
    }
  }
});

test("an extension must fit the solvables, and is no repository of its own", () => {
  const files = writeSolv(sampleRepo(), { keys: (key) => key === "solvable:filelist" });
  const repo = new Pool().addRepo("test");
  repo.addSolvable({ name: "one" });
  const refusal = (bytes, extend) => refusalOf(() => readSolv(repo, bytes, { extend }));
  expect(refusal(files, true)).toBe("MALFORMED: the file extends 2 solvables, but there are 1");
  expect(refusal(files, false)).toBe(
    "WRONG_FORMAT: the file names no solvables: it extends those of another .solv file",
  );
  repo.addSolvable({ name: "two" });
  const before = solvablesOf(repo);
  expect(refusal(writeSolv(sampleRepo()), true)).toMatch(/^MALFORMED: byte \d+: record 1 describes another solvable$/);
  expect(solvablesOf(repo)).toEqual(before);
});

test("without details, descriptions are left out and file lists are kept", () => {
  const source = new Pool().addRepo("source");
  const fig = source.addSolvable({ name: "fig" });
  const data = source.addRepodata();
  data.setStr(fig, "solvable:summary", "A fruit");
  data.setStr(fig, "solvable:description", "Sweet. ".repeat(20_000));
  data.addFile(fig, "/opt/fig");
  const pool = new Pool();
  readSolv(pool.addRepo("read"), writeSolv(source), { details: false });
  const [read] = pool.whatProvides("/opt/fig");
  const texts = ["solvable:summary", "solvable:description"].map((key) => read.lookupStr(key));
  expect([read.name, ...texts]).toEqual(["fig", undefined, undefined]);
});
