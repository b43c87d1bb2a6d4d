import { describe, expect, it } from "vitest";
import { Pool } from "./pool.js";

function setUp() {
  const pool = new Pool();
  const repo = pool.addRepo("main");
  const [tea, mug] = ["tea", "mug"].map((name) =>
    repo.addSolvable({ name, evr: "2:1.0-3", arch: "x86_64", requires: ["water >= 90"] }),
  );
  return { pool, repo, tea, mug, data: repo.addRepodata() };
}

it("gives back a value of every type", () => {
  const { data, tea, pool } = setUp();
  const checksum = { type: "md5", hex: "0f".repeat(16) };
  data.setStr(tea, "solvable:summary", "Grüner Tee 🍵");
  data.setId(tea, "solvable:license", "MIT");
  data.setNum(tea, "solvable:installsize", 2 ** 53 - 1);
  data.setVoid(tea, "solvable:isvisible");
  data.setBinary(tea, "own:blob", Uint8Array.of(0, 255));
  data.setChecksum(tea, "solvable:checksum", checksum);
  for (const dep of ["hot", pool.parseDep("leaf > 1")]) data.addId(tea, "solvable:keywords", dep);
  for (const path of ["/usr/bin/tea", "/tea", "relative"]) data.addFile(tea, path);
  data.addDiskUsage(tea, "/usr", 12, 3);
  data.setStr(data.addStruct(tea, "solvable:changelog"), "solvable:changelog:text", "Steeped");
  expect([
    tea.lookupStr("solvable:summary"),
    tea.lookupId("solvable:license"),
    tea.lookupNum("solvable:installsize"),
    tea.lookupVoid("solvable:isvisible"),
    tea.lookupBinary("own:blob"),
    tea.lookupChecksum(),
    tea.lookupIdArray("solvable:keywords").map(String),
    tea.lookupFiles(),
    tea.lookup("solvable:diskusage"),
    tea.lookupStructs("solvable:changelog").map((entry) => entry.lookupStr("solvable:changelog:text")),
    tea.lookupStr("solvable:name"),
    tea.lookupNum("solvable:summary"),
  ]).toEqual([
    "Grüner Tee 🍵",
    pool.dep("MIT"),
    2 ** 53 - 1,
    true,
    Uint8Array.of(0, 255),
    checksum,
    ["hot", "leaf > 1"],
    ["/usr/bin/tea", "/tea", "relative"],
    [{ type: "diskUsage", directory: "/usr", kib: 12, files: 3 }],
    ["Steeped"],
    "tea",
    undefined,
  ]);
});

it("lets a newer area replace and hide values", () => {
  const { data, repo, tea } = setUp();
  data.addFile(tea, "/partial");
  data.setStr(tea, "solvable:url", "old");
  const extension = repo.addRepodata();
  extension.addFile(tea, "/full");
  extension.unset(tea, "solvable:url");
  expect([tea.lookupFiles(), tea.lookupStr("solvable:url"), data.of(tea).lookupStr("solvable:url")]).toEqual([
    ["/full"],
    undefined,
    "old",
  ]);
  tea.unset("solvable:filelist");
  tea.unset("solvable:requires");
  expect(tea.keys()).toEqual(["solvable:name", "solvable:arch", "solvable:evr", "solvable:provides"]);
});

it("refuses bad values and stores nothing", () => {
  const { data, tea } = setUp();
  expect(() => data.setChecksum(tea, "solvable:checksum", { type: "md5", hex: "zz".repeat(16) })).toThrow(
    /is not a md5 checksum/,
  );
  expect(() => data.setNum(tea, "solvable:installsize", -1)).toThrow(/not a whole number/);
  expect(() => data.setStr(setUp().tea, "solvable:url", "x")).toThrow(/neither a solvable of this repository/);
  expect(data.of(tea).keys()).toEqual([]);
});

it("falls back from language to language", () => {
  const { data, tea, pool } = setUp();
  for (const [key, text] of [
    ["", "Tea"],
    [":de", "Tee"],
    [":fr", "Thé"],
  ])
    data.setStr(tea, `solvable:summary${key}`, text);
  pool.languages = ["fi", "de_AT"];
  expect(
    [undefined, ["en", "fr"], ["sv"]].map((languages) => tea.lookupTranslated("solvable:summary", languages)),
  ).toEqual(["Tee", "Tea", "Tea"]);
});

it("spells out locations and source packages that were stored in short", () => {
  const { data, tea, mug } = setUp();
  data.setLocation(tea, "./x86_64/tea-1.0-3.x86_64.rpm", 2);
  data.setSourcePackage(tea, "tea-1.0-3.src.rpm");
  data.setLocation(mug, "mug.rpm");
  data.setSourcePackage(mug, "crockery");
  expect(
    [tea, mug].map((solvable) => [
      solvable.lookupLocation(),
      solvable.lookupSourcePackage(),
      solvable.lookupVoid("solvable:mediafile"),
    ]),
  ).toEqual([
    [{ path: "x86_64/tea-1.0-3.x86_64.rpm", mediaNumber: 2 }, "tea-1.0-3.src.rpm", true],
    [{ path: "mug.rpm", mediaNumber: 0 }, "crockery", false],
  ]);
});

it("loads a stub that the metadata announces, once, and again after a failure", () => {
  const { data, repo, pool, tea } = setUp();
  const external = data.addStruct(data.meta, "repository:external");
  data.setStr(external, "repository:location", "other.xml");
  for (const id of ["solvable:description", "repokey:type:str"]) data.addId(external, "repository:keys", id);
  repo.createStubs();
  const asked = [];
  pool.loadCallback = (stub) => {
    if (asked.push(stub.meta.lookupStr("repository:location")) === 1) throw new Error("offline");
    stub.setStr(tea, "solvable:description", "Loaded");
  };
  expect([tea.lookupStr("solvable:summary"), repo.meta.lookupStr("repository:location"), asked]).toEqual([
    undefined,
    undefined,
    [],
  ]);
  expect(() => tea.lookupStr("solvable:description")).toThrow("offline");
  expect([tea.lookupStr("solvable:description"), tea.lookupStr("solvable:description"), asked]).toEqual([
    "Loaded",
    "Loaded",
    ["other.xml", "other.xml"],
  ]);
});

it("empties a repository", () => {
  const { repo, pool, tea } = setUp();
  repo.clear();
  expect([repo.size, pool.solvables(), tea.repo, pool.whatProvides("tea")]).toEqual([0, [], undefined, []]);
});

describe("search", () => {
  const { pool, data, tea, mug, repo } = setUp();
  data.setStr(tea, "solvable:summary", "Green tea (loose)");
  data.setStr(mug, "solvable:summary", "Holds Tea");
  for (const path of ["/usr/bin/pour", "/usr/bin/sip"]) data.addFile(mug, path);
  data.setChecksum(mug, "solvable:checksum", { type: "md5", hex: "ab".repeat(16) });
  const entry = data.addStruct(tea, "solvable:changelog");
  data.setStr(entry, "solvable:changelog:text", "Less bitter");
  data.setNum(entry, "solvable:changelog:time", 99);
  data.setStr(data.meta, "repository:revision", "r7");
  const summary = { key: "solvable:summary" };

  it.each([
    [{ ...summary, match: "Holds Tea" }, ["mug Holds Tea"]],
    [{ ...summary, match: "green", mode: "prefix", ignoreCase: true }, ["tea Green tea (loose)"]],
    [{ ...summary, match: "(loose)", mode: "suffix" }, ["tea Green tea (loose)"]],
    [{ ...summary, match: "Tea", mode: "substring" }, ["mug Holds Tea"]],
    [{ ...summary, match: "[A-G]*t?a*", mode: "glob" }, ["tea Green tea (loose)"]],
    [{ ...summary, match: "^H.*a$", mode: "regex" }, ["mug Holds Tea"]],
    [{ match: "sip" }, ["mug sip"]],
    [{ match: "/usr/bin/sip", fullPath: true }, ["mug /usr/bin/sip"]],
    [{ match: "abab", mode: "prefix" }, []],
    [{ match: "abab", mode: "prefix", checksums: true }, [`mug ${"ab".repeat(16)}`]],
    [{ key: "solvable:requires", match: "water" }, ["tea water", "mug water"]],
  ])("finds %j", (options, expected) => {
    expect([...pool.search(options)].map(({ solvable, text }) => `${solvable.name} ${text}`)).toEqual(expected);
  });

  it("looks inside structures and gives their position", () => {
    const [match] = tea.search({ within: ["solvable:changelog"], match: "bitter", mode: "substring" });
    expect([match.key, match.parent.lookupNum("solvable:changelog:time")]).toEqual(["solvable:changelog:text", 99]);
  });

  it("searches a repository's own metadata", () => {
    expect([...repo.meta.search()].map(({ key, text, solvable }) => [key, text, solvable])).toEqual([
      ["repository:revision", "r7", undefined],
    ]);
  });

  it("skips the rest of a solvable", () => {
    const matches = repo.search();
    const keys = Array.from(matches, ({ key }) => matches.skipSolvable() ?? key);
    expect(keys).toEqual(["solvable:name", "solvable:name"]);
  });

  it("refuses a bad regular expression", () => {
    expect(() => pool.search({ match: "(", mode: "regex" })).toThrow(
      expect.objectContaining({ code: "INVALID_ARGUMENT" }),
    );
  });
});
