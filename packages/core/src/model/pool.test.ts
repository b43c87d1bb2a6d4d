import { describe, expect, it } from "vitest";
import { Pool } from "./pool.js";
import { writerFor } from "./repo.js";
import { poolFromSnapshot, snapshotOf } from "./snapshot.js";

function poolOf(packages, options = {}) {
  const pool = new Pool({ arch: "x86_64", ...options });
  const repo = pool.addRepo("main");
  for (const init of packages) repo.addSolvable({ evr: "1-1", ...init });
  return pool;
}

const providers = (pool, dep) =>
  pool
    .whatProvides(dep)
    .map(({ name }) => name)
    .join(" ");

describe("whatProvides", () => {
  const packages = [
    { name: "exact", provides: ["x = 3-7"] },
    { name: "loose", provides: ["x = 3"] },
    { name: "bare", provides: ["x", "y"] },
    { name: "upwards", provides: ["x >= 9"], arch: "i686" },
    { name: "alien", provides: ["x"], arch: "s390x" },
    { name: "source", provides: ["x"], arch: "src" },
  ];

  it.each([
    ["x", "exact loose bare upwards"],
    ["x <= 3", "exact loose bare"],
    ["x > 3", "bare upwards"],
    ["x > 3-7", "loose bare upwards"],
    ["(x = 9 or exact)", "exact bare upwards"],
    ["(x with y)", "bare"],
    ["(x without y)", "exact loose upwards"],
    ["(y if gone else loose)", "loose bare"],
    ["rpmlib(Feature) <= 1", "system:system"],
  ])("finds the providers of %s", (dep, expected) => {
    expect(providers(poolOf(packages), dep)).toBe(expected);
  });

  it.each([
    ["deb", "libsolv", "exact loose"],
    ["arch", "native", "exact loose"],
    ["arch", "libsolv", "exact loose bare"],
  ])("counts a bare provide as %s does under the %s policy", (dist, policy, expected) => {
    expect(providers(poolOf(packages, { dist, policy }), "x < 4")).toBe(expected);
  });

  it("filters by architecture, and finds sources by name", () => {
    const pool = poolOf(packages);
    expect(providers(pool, pool.dep("x").rel("arch", "i686"))).toBe("upwards");
    expect(providers(pool, pool.dep("source").rel("arch", "src").rel("=", "1"))).toBe("source");
  });

  it("follows every change to the pool", () => {
    const pool = poolOf(packages);
    const [repo] = pool.repos;
    const seen = [providers(pool, "y")];
    for (const change of [
      () => pool.solvables()[0].addDep("solvable:provides", "y"),
      () => Object.assign(pool.solvables()[2], { disabled: true }),
      () => pool.setFlags({ whatProvidesWithDisabled: true }),
      () => Object.assign(repo, { disabled: true }),
      () => pool.addRepo("more").addSolvable({ name: "y" }),
      () => pool.removeRepo(pool.repos[1]),
    ]) {
      change();
      seen.push(providers(pool, "y"));
    }
    expect(seen).toEqual(["bare", "exact bare", "exact", "exact bare", "", "y", ""]);
  });

  it("asks the namespace callback once, until its answers are flushed", () => {
    const pool = poolOf(packages);
    const dep = pool.dep("namespace:language").rel("namespace", "fi");
    const answers = [true, [pool.solvables()[1]]];
    pool.namespaceCallback = () => answers.shift();
    expect([providers(pool, dep), providers(pool, dep)]).toEqual(["system:system", "system:system"]);
    pool.flushNamespaceProviders("namespace:language");
    expect(providers(pool, dep)).toBe("loose");
  });
});

describe("file provides", () => {
  function withFiles(policy) {
    const pool = poolOf([{ name: "app", requires: ["/usr/bin/sh", "/opt/far"] }, { name: "shell" }, { name: "far" }], {
      policy,
    });
    const [repo] = pool.repos;
    const [, shell, far] = pool.solvables();
    const primary = repo.addRepodata();
    for (const path of ["/usr/bin/sh", "/usr/bin/unwanted"]) primary.addFile(shell, path);
    repo.addStub(["solvable:filelist"]);
    const loads = [];
    pool.loadCallback = (stub) => {
      loads.push(stub.stubKeys);
      stub.repo.addRepodata().addFile(far, "/opt/far");
    };
    return { pool, loads };
  }

  it("loads full file lists only for a path that has no provider without them", () => {
    const { pool, loads } = withFiles("native");
    expect([providers(pool, "/usr/bin/sh"), providers(pool, "/usr/bin/unwanted"), loads]).toEqual([
      "shell",
      "shell",
      [],
    ]);
    expect([providers(pool, "/opt/far"), providers(pool, "/opt/none"), loads]).toEqual([
      "far",
      "",
      [["solvable:filelist"]],
    ]);
  });

  it("under the libsolv policy, knows only the paths that some package needs", () => {
    const { pool } = withFiles("libsolv");
    expect(["/usr/bin/sh", "/opt/far", "/usr/bin/unwanted"].map((path) => providers(pool, path))).toEqual([
      "shell",
      "far",
      "",
    ]);
    expect(pool.solvables()[1].lookupDeps("solvable:provides", "marked").map(String)).toEqual(["/usr/bin/sh"]);
  });
});

describe("dependencies", () => {
  it.each([
    ["rpm", "a>=1", "a >= 1"],
    ["rpm", "font(:lang=fi) > 2", "font(:lang=fi) > 2"],
    ["rpm", "(a or (b or (c and d >= 0:2)))", "(a or b or (c and d >= 2))"],
    ["rpm", "(a if b else c)", "(a if b else c)"],
    ["deb", "a (<< 2) | b:any", "a << 2 | b:any"],
    ["apk", "a~1.2", "a~1.2"],
  ])("reads and spells %s's %s", (dist, text, expected) => {
    expect(String(new Pool({ dist }).parseDep(text))).toBe(expected);
  });

  it.each(["", "a >=", "(a and b or c)", "(a or", `${"(".repeat(5000)}a${")".repeat(5000)}`])(
    "refuses text %#",
    (text) => {
      expect(() => new Pool().parseDep(text)).toThrow(expect.objectContaining({ code: "INVALID_ARGUMENT" }));
    },
  );

  it("are one object each, and belong to one pool", () => {
    const pool = new Pool();
    expect(pool.parseDep("å = 1")).toBe(pool.dep("å").rel("=", "1"));
    expect([pool.parseDep("a = 2").matches("a < 3"), pool.parseDep("a = 2").matches("a > 2")]).toEqual([true, false]);
    expect(() => new Pool().whatProvides(pool.dep("a"))).toThrow("a belongs to another pool");
  });
});

it("accepts the architectures of the chain, or of a policy", () => {
  const pool = new Pool({ arch: "i586" });
  expect(["i386", "noarch", "i686"].map((arch) => pool.isKnownArch(arch))).toEqual([true, true, false]);
  pool.archPolicy = "big=large>small:other";
  const repo = pool.addRepo("main");
  const all = ["other", "small", "large"].map((arch) =>
    repo.addSolvable({ name: "a", evr: arch === "other" ? "2" : "1", arch }),
  );
  expect(pool.bestSolvables(all).map(String)).toEqual(["a-1.large"]);
});

it("tells an installed package from another build of it", () => {
  const [a, same, rebuilt] = poolOf([
    { name: "a", requires: ["x", "y"] },
    { name: "a", requires: ["y", "x"] },
    { name: "a", requires: ["x"] },
  ]).solvables();
  expect([a.isIdentical(same), a.isIdentical(rebuilt)]).toEqual([true, false]);
});

it("is as it was after a load that is taken back", () => {
  const pool = poolOf([{ name: "a", requires: ["b"] }]);
  const [a] = pool.solvables();
  const writer = writerFor(pool.repos[0]);
  const p = writer.beginSolvable();
  writer.store.solvables.name[p] = pool.dep("b").id;
  writer.endSolvable(p);
  writer.setDepList(a.id, 3, []);
  writer.area.setStr(a.id, pool.dep("solvable:summary").id, "half");
  writer.abort();
  expect([
    pool.solvables(),
    providers(pool, "b"),
    a.lookupDeps("solvable:requires").map(String),
    a.lookupStr("solvable:summary"),
  ]).toEqual([[a], "", ["b"], undefined]);
});

describe("a snapshot", () => {
  const original = poolOf([{ name: "a", requires: ["/bin/b"], preRequires: ["c >= 2"] }, { name: "b" }], {
    flags: { obsoleteUsesColors: true },
  });
  original.repos[0].priority = 4;
  const data = original.repos[0].addRepodata();
  data.addFile(original.solvables()[1], "/bin/b");
  data.setNum(original.solvables()[0], "solvable:installsize", 7);
  const { columns, attributes } = snapshotOf(original);

  it("reads the attributes that a plan does not need only when they are asked for", () => {
    let reads = 0;
    const [a, b] = poolFromSnapshot(Buffer.concat(columns), () => {
      reads++;
      return Buffer.concat(attributes);
    }).solvables();
    expect([a.lookupNum("solvable:installsize"), b.lookupNum("solvable:installsize"), reads]).toEqual([
      7,
      undefined,
      0,
    ]);
    a.repo.repodata[0].setNum(a, "solvable:installsize", 8);
    expect([a.lookupNum("solvable:installsize"), b.lookupFiles(), reads]).toEqual([8, ["/bin/b"], 1]);
  });

  it("gives a pool that answers alike and can grow", () => {
    const pool = poolFromSnapshot(Buffer.concat(columns), () => Buffer.concat(attributes));
    expect([pool.arch, pool.flags, pool.repos[0].priority, providers(pool, "/bin/b")]).toEqual([
      "x86_64",
      original.flags,
      4,
      "b",
    ]);
    expect(pool.solvables()[0].lookupDeps("solvable:requires", "marked").map(String)).toEqual(["c >= 2"]);
    for (let n = 0; n < 2000; n++) pool.repos[0].addSolvable({ name: `new${n}`, provides: [`c = ${n}`] });
    expect([providers(pool, "c = 1999"), pool.solvables()[1].lookupFiles()]).toEqual(["new1999", ["/bin/b"]]);
  });

  it("is refused if it is cut off", () => {
    expect(() => poolFromSnapshot(Buffer.concat(columns).subarray(0, -8))).toThrow(
      expect.objectContaining({ code: "BAD_SNAPSHOT" }),
    );
  });
});
