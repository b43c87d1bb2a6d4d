import { describe, expect, it } from "vitest";
import { crashesOf, newRepo } from "../rpm/testing/repos.js";
import { headerBlob, packageBlob } from "../rpm/testing/samples.js";
import { refusalOf, solvablesOf } from "../testing/attribute-dump.js";
import { readRpmdb } from "./index.js";
import { bdbFile, ndbFile, sqliteFile, writeAheadLog } from "./testing/databases.js";

const LONG = "Longer than two pages. ".repeat(60);
const RECORDS = {
  1: packageBlob("zip", { 1005: LONG, 1008: [1700000000] }),
  2: headerBlob({ 1000: "gpg-pubkey", 1001: "0a1b2c3d", 1002: "5f000000" }),
  3: packageBlob("kernel", { 1066: ["grub", "grub"], 1067: ["", ""], 1068: [0, 0] }),
  200: packageBlob("kernel", { 1001: "0.9" }),
};

describe.each([
  ["sqlite", sqliteFile(RECORDS)],
  ["ndb", ndbFile(RECORDS)],
  ["little-endian Berkeley DB", bdbFile(RECORDS)],
  ["big-endian Berkeley DB", bdbFile(RECORDS, "BE")],
])("a database in the %s layout", (_, bytes) => {
  it("gives its packages by name and number, and no keys", () => {
    const repo = newRepo();
    readRpmdb(repo, bytes);
    const common = (name: string, evr: string) => ({ name, evr, arch: "x86_64", provides: [`${name} = ${evr}`] });
    expect(solvablesOf(repo)).toEqual([
      { ...common("kernel", "1.0-1"), "rpm:dbid": 3, triggers: ["grub"] },
      { ...common("kernel", "0.9-1"), "rpm:dbid": 200 },
      { ...common("zip", "1.0-1"), "rpm:dbid": 1, description: LONG, installtime: 1700000000 },
    ]);
  });

  it("is refused when it is cut off", () => {
    expect(refusalOf(() => readRpmdb(newRepo(), bytes.subarray(0, -20), { file: "db" }))).toBe(
      `TRUNCATED: db, byte ${bytes.length - 20}: the rpm database is cut off`,
    );
  });

  it("never crashes the reader, wherever it is damaged", () => {
    expect(crashesOf(bytes, readRpmdb, 13)).toEqual([]);
  });
});

it("reads a database without packages", () => {
  expect([sqliteFile, ndbFile, bdbFile].map((file) => readRpmdb(newRepo(), file({})).added)).toEqual([0, 0, 0]);
});

it("refuses other files", () => {
  const refusal = (bytes: Uint8Array) => refusalOf(() => readRpmdb(newRepo(), bytes));
  expect(refusal(new Uint8Array(0))).toBe("EMPTY_INPUT: the file is empty");
  expect(refusal(Buffer.from("Package: a\n"))).toBe("WRONG_FORMAT: this is not an rpm database");
  expect(refusal(sqliteFile({}, "history"))).toBe(
    "WRONG_FORMAT: this SQLite file is not an rpm database: it has no table Packages",
  );
});

it("refuses pages that form a loop", () => {
  const bytes = bdbFile({});
  bytes.writeUInt32LE(1, 512 + 16);
  expect(refusalOf(() => readRpmdb(newRepo(), bytes))).toBe(
    "MALFORMED: byte 512: the rpm database is damaged: page 1 is linked twice",
  );
});

describe("a write-ahead log", () => {
  const [old, newer, newest] = [["a"], ["a", "b"], ["b", "c"]].map((names) =>
    sqliteFile(Object.fromEntries(names.map((name, index) => [index + 1, packageBlob(name)]))),
  );
  const namesWith = (log: Uint8Array) =>
    readRpmdb(newRepo(), old, { writeAheadLog: log })
      .solvables()
      .map(({ name }) => name);

  it("adds its committed transactions", () => {
    expect(namesWith(writeAheadLog([newer, newest]))).toEqual(["b", "c"]);
    expect(namesWith(new Uint8Array(0))).toEqual(["a"]);
  });

  it("ends before a transaction that is open or half written", () => {
    expect(namesWith(writeAheadLog([newer, newest], false))).toEqual(["a", "b"]);
    expect(namesWith(writeAheadLog([newer, newest]).subarray(0, -1))).toEqual(["a", "b"]);
    const torn = writeAheadLog([newer, newest]);
    torn[torn.length - 1] ^= 1;
    expect(namesWith(torn)).toEqual(["a", "b"]);
  });

  it("is an error if its header is damaged", () => {
    expect(refusalOf(() => namesWith(writeAheadLog([newer]).fill(9, 12, 16)))).toBe(
      "MALFORMED: the write-ahead log beside the database is damaged or belongs to another",
    );
  });
});
