import { Pool } from "@solvkit/core";
import fc from "fast-check";
import { expect, test } from "vitest";
import { attributesOf, refusalOf, solvablesOf } from "../testing/attribute-dump.js";
import { readSolv, readSolvUserData, writeSolv } from "./index.js";
import { expandPage, PageCompressor } from "./page-codec.js";
import { sampleRepo } from "./testing/sample-repo.js";

function reread(bytes, options = {}) {
  const repo = new Pool().addRepo("copy");
  readSolv(repo, bytes, options);
  return repo;
}

test("every type of value, and the order of dependencies, survives a round trip", () => {
  const repo = sampleRepo();
  const copy = reread(writeSolv(repo));
  expect(solvablesOf(copy)).toEqual(solvablesOf(repo));
  expect(attributesOf(copy.meta)).toEqual({ "repository:timestamp": 1700000001 });
  expect(writeSolv(copy)).toEqual(writeSolv(repo));
});

test("an empty repository makes a file that reads as empty", () => {
  expect(reread(writeSolv(new Pool().addRepo("none"))).size).toBe(0);
});

test("only the newest value of a key is written, and none that was unset", () => {
  const repo = new Pool().addRepo("layers");
  const fig = repo.addSolvable({ name: "fig", evr: "1" });
  const [older, newer] = [repo.addRepodata(), repo.addRepodata()];
  older.addFile(fig, "/old");
  older.setStr(fig, "solvable:url", "gone");
  newer.addFile(fig, "/dropped");
  newer.unset(fig, "solvable:filelist");
  newer.addFile(fig, "/new");
  newer.unset(fig, "solvable:url");
  expect(solvablesOf(reread(writeSolv(repo)))).toEqual([
    { name: "fig", evr: "1", arch: "noarch", provides: ["fig = 1"], filelist: ["/new"] },
  ]);
});

test("any text, number and path survives, also across pages", () => {
  const text = fc.string({ unit: "grapheme" }).map((value) => value.replaceAll("\0", ""));
  const path = fc
    .array(fc.constantFrom("/", "/", "a", "bb", "é", "."), { minLength: 1 })
    .map((parts) => parts.join(""));
  const packages = fc.array(fc.tuple(text, fc.maxSafeNat(), fc.array(path), fc.nat(9000)), { maxLength: 6 });
  const property = fc.property(packages, (rows) => {
    const repo = new Pool().addRepo("any");
    const data = repo.addRepodata();
    for (const [words, number, paths, repeats] of rows) {
      const solvable = repo.addSolvable({ name: `n${words}`, evr: words });
      data.setStr(solvable, "solvable:description", words.repeat(repeats));
      data.setNum(solvable, "solvable:buildtime", number);
      for (const file of paths) data.addFile(solvable, file);
    }
    expect(solvablesOf(reread(writeSolv(repo)))).toEqual(solvablesOf(repo));
  });
  fc.assert(property, { seed: 5, numRuns: 60 });
});

test("a compressed page expands to what it was", () => {
  const runs = fc.array(fc.tuple(fc.uint8Array({ minLength: 1, maxLength: 40 }), fc.nat(300)), { maxLength: 30 });
  const property = fc.property(runs, (parts) => {
    const pieces = [...parts, ...parts].map(([bytes, times]) => Buffer.alloc(times * 3, bytes));
    const page = Buffer.concat(pieces).subarray(0, 32768);
    const out = Buffer.alloc(page.length);
    expect(expandPage(new PageCompressor().compress(page), out, 0, out.length)).toBe(page.length);
    expect(out.equals(page)).toBe(true);
  });
  fc.assert(property, { seed: 5, numRuns: 200 });
});

test("user data makes version 9 and can be read from the start of the file alone", () => {
  const bytes = writeSolv(sampleRepo(), { userData: Uint8Array.of(1, 2, 3) });
  expect([writeSolv(sampleRepo())[7], bytes[7]]).toEqual([8, 9]);
  expect(readSolvUserData(bytes.subarray(0, 43))).toEqual(Uint8Array.of(1, 2, 3));
  expect(readSolv(new Pool().addRepo("copy"), bytes).userData).toEqual(Uint8Array.of(1, 2, 3));
  expect(readSolvUserData(writeSolv(sampleRepo()))).toBeUndefined();
});

test("a file split by keys is whole again once the extension is read", () => {
  const repo = sampleRepo();
  const copy = reread(writeSolv(repo, { keys: (key) => key !== "solvable:filelist" }));
  expect(copy.solvables()[0].lookupFiles()).toEqual([]);
  const files = writeSolv(repo, { keys: (key) => key === "solvable:filelist" });
  expect(readSolv(copy, files, { extend: true }).added).toBe(0);
  expect(solvablesOf(copy)).toEqual(solvablesOf(repo));
});

test("one Repodata makes an extension that also hides what it unset", () => {
  const repo = sampleRepo();
  const copy = reread(writeSolv(repo));
  const data = repo.addRepodata();
  data.unset(repo.solvables()[0], "solvable:summary");
  data.setStr(repo.solvables()[1], "solvable:summary", "Leaves");
  readSolv(copy, writeSolv(data), { extend: copy.solvables() });
  expect(copy.solvables().map((solvable) => solvable.lookupStr("solvable:summary"))).toEqual([undefined, "Leaves"]);
});

function repoWithStub() {
  const repo = new Pool().addRepo("lazy");
  const fig = repo.addSolvable({ name: "fig", evr: "1" });
  const stub = repo.addStub(["solvable:filelist"]);
  stub.setStr(stub.meta, "repository:repomd:location", "files.solv");
  repo.pool.loadCallback = () => repo.addRepodata().addFile(fig, "/opt/fig");
  return repo;
}

test("stubs are loaded before writing, so that nothing is lost", () => {
  const copy = reread(writeSolv(repoWithStub()));
  expect(copy.solvables()[0].lookupFiles()).toEqual(["/opt/fig"]);
  expect(attributesOf(copy.meta)).toEqual({});
});

test("a stub that is kept comes back as a stub, and loads on the first look-up", () => {
  const files = writeSolv(repoWithStub(), { keys: (key) => key === "solvable:filelist" });
  const main = writeSolv(repoWithStub(), { stubs: "keep" });
  const copy = reread(writeSolv(reread(main)));
  const asked = [];
  copy.pool.loadCallback = (stub) => {
    asked.push(stub.meta.lookupStr("repository:repomd:location"));
    readSolv(stub.repo, files, { extend: true });
  };
  expect(copy.solvables()[0].lookupFiles()).toEqual(["/opt/fig"]);
  expect(asked).toEqual(["files.solv"]);
  expect(readSolv(new Pool().addRepo("plain"), main, { stubs: false }).stubs).toEqual([]);
});

test("what the format cannot hold is refused", () => {
  const repo = sampleRepo();
  expect(refusalOf(() => writeSolv(repo, { userData: new Uint8Array(65536) }))).toBe(
    "INVALID_ARGUMENT: A .solv file holds up to 65535 bytes of user data, not 65536",
  );
  const data = repo.addRepodata();
  data.setStr(data.meta, "note", "a\0b");
  expect(refusalOf(() => writeSolv(repo))).toBe(
    'INVALID_ARGUMENT: A .solv file cannot hold the zero character in "a\\u0000b"',
  );
  data.unset(data.meta, "note");
  let place = data.meta;
  for (let depth = 0; depth < 6; depth++) place = data.addStruct(place, "nest");
  expect(refusalOf(() => writeSolv(repo))).toBe(
    "INVALID_ARGUMENT: A .solv file cannot hold arrays that nest deeper than 5",
  );
});

test("the file states its largest record, not its whole length, which would make libsolv slow", () => {
  const repo = new Pool().addRepo("many");
  const data = repo.addRepodata();
  const solvables = [10, 40, 20].map((length) => {
    const solvable = repo.addSolvable({ name: "a" });
    data.setStr(solvable, "note", "x".repeat(length));
    return solvable;
  });
  // Beside its text a record has a schema, name, architecture, version, provide and zero byte; the root has two bytes.
  const total = 2 + solvables.length * 6 + 70;
  expect([...writeSolv(repo).subarray(-total - 2, -total)]).toEqual([46, total]);
});
