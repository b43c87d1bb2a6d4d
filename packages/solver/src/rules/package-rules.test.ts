import { describe, expect, it } from "vitest";
import { find, plan, world } from "../testing/world.js";

describe("requires", () => {
  it("pulls in providers to any depth", () => {
    expect(
      plan({ available: ["app 1; requires: web", "nginx 1; provides: web; preRequires: libc", "libc 1", "other 1"] }, [
        "install app",
      ]),
    ).toBe("+app-1 +libc-1 +nginx-1");
  });

  it("finds a path in a file list", () => {
    expect(
      plan({ available: ["app 1; requires: /usr/bin/tool", "tools 1; files: /usr/bin/tool"] }, ["install app"]),
    ).toBe("+app-1 +tools-1");
  });

  it("takes rpm's own features for granted", () => {
    expect(plan({ available: ["app 1; requires: rpmlib(PayloadIsZstd) <= 5.4"] }, ["install app"])).toBe("+app-1");
  });

  it("tolerates what is broken already, until it is verified", () => {
    const system = { installed: ["app 1; requires: lib"], available: ["lib 1"] };
    expect(plan(system, [])).toBe("");
    expect(plan(system, ["verify *"])).toBe("+lib-1");
  });

  it("ignores what only an installed package's install scripts needed", () => {
    expect(plan({ installed: ["app 1; preRequires: helper; ignored: helper", "helper 1"] }, ["erase helper"])).toBe(
      "-helper-1",
    );
  });

  it("drops the requirements of a weakened package only if they fail", () => {
    expect(plan({ available: ["app 1; requires: gone, lib", "lib 1"] }, ["install app", "weakenDeps #app-1"])).toBe(
      "+app-1 +lib-1",
    );
  });
});

describe("exclusions", () => {
  it("keeps conflicting packages apart", () => {
    expect(plan({ available: ["a 1; conflicts: b < 2", "b 1"] }, ["install a", "install b"])).toBe(
      "! package a-1.noarch conflicts with b < 2 provided by b-1.noarch",
    );
  });

  it("allows a conflict with oneself unless the pool forbids it", () => {
    const available = ["mta 1; provides: mail; conflicts: mail"];
    expect(plan({ available }, ["install mta"])).toBe("+mta-1");
    expect(plan({ available, flags: { forbidSelfConflicts: true } }, ["install mta"])).toBe(
      "! package mta-1.noarch conflicts with mail provided by itself",
    );
  });

  it("matches obsoletes by name, or by provides if the pool says so", () => {
    const system = { installed: ["old 1; provides: thing"], available: ["new 1; obsoletes: thing"] };
    expect(plan(system, ["install new"])).toBe("+new-1");
    expect(plan({ ...system, flags: { obsoleteUsesProvides: true } }, ["install new"])).toBe("-old-1 +new-1");
  });

  it("heeds the obsoletes of installed packages unless the pool says not to", () => {
    const system = { installed: ["new 1; obsoletes: old"], available: ["old 1"] };
    expect(plan(system, ["install old"])).toBe(
      "! installed package new-1.noarch obsoletes old provided by old-1.noarch",
    );
    expect(plan({ ...system, flags: { noInstalledObsoletes: true } }, ["install old"])).toBe("+old-1");
  });

  it("puts multiversion packages side by side", () => {
    const system = { installed: ["kernel 1"], available: ["kernel 2"] };
    expect(plan(system, ["install #kernel-2"])).toBe("-kernel-1 +kernel-2");
    expect(plan(system, ["multiversion kernel", "install #kernel-2"])).toBe("+kernel-2");
  });

  it("meets a patch by adding a fixed multiversion package", () => {
    expect(
      plan({ installed: ["kernel 1"], available: ["kernel 2", "patch:fix 1; conflicts: kernel < 2"] }, [
        "multiversion kernel",
        "install patch:fix",
      ]),
    ).toBe("+kernel-2 +patch:fix-1");
  });

  it("applies a constraint without requiring its package", () => {
    const available = ["app 1; constrains: lib < 2", "lib 1", "lib 2"];
    expect(plan({ available }, ["install app"])).toBe("+app-1");
    expect(plan({ available }, ["install app", "install lib"])).toBe("+app-1 +lib-1");
  });

  it("avoids a file conflict that was found after download", () => {
    const pool = world({ available: ["a 1", "b 1", "b 2"] });
    pool.addFileConflicts([
      { path: "/etc/x", solvable: find(pool, "a-1"), digest: "11", other: find(pool, "b-2"), otherDigest: "22" },
    ]);
    expect(plan(pool, ["install a", "install b"])).toBe("+a-1 +b-1");
  });

  it("never installs a disabled package", () => {
    const pool = world({ available: ["a 1", "a 2"] });
    find(pool, "a-2").disabled = true;
    expect(plan(pool, ["install a"])).toBe("+a-1");
    expect(plan(pool, ["install #a-2"])).toBe("! package a-2.noarch is disabled");
  });
});

describe("rich dependencies", () => {
  const others = ["a 1", "b 1", "c 1", "both 1; provides: x, y", "half 1; provides: x"];
  it.each([
    ["requires: (a and b)", [], "+a-1 +app-1 +b-1"],
    ["requires: (a if b)", [], "+app-1"],
    ["requires: (a if b)", ["install b"], "+a-1 +app-1 +b-1"],
    ["requires: (a if b else c)", ["erase b"], "+app-1 +c-1"],
    ["requires: (x with y)", [], "+app-1 +both-1"],
    ["requires: (x without y)", [], "+app-1 +half-1"],
    ["requires: ((a and gone) or c)", [], "+app-1 +c-1"],
    ["conflicts: (a unless b)", ["install a"], "+a-1 +app-1 +b-1"],
    ["conflicts: (a and b)", ["install a"], "+a-1 +app-1"],
    ["recommends: (a if b)", ["install b"], "+a-1 +app-1 +b-1"],
  ])("%s with the jobs %j", (field, jobs, expected) => {
    expect(plan({ available: [`app 1; ${field}`, ...others] }, ["install app", ...jobs])).toBe(expected);
  });

  it("works in a job", () => {
    expect(plan({ available: others }, ["install ~(a and (gone or c))"])).toBe("+a-1 +c-1");
  });

  it("refuses one that multiplies out beyond the limit", () => {
    const terms = Array.from({ length: 24 }, (_, n) => `(l${n} and r${n})`);
    const available = [`app 1; requires: (${terms.join(" or ")})`, ...terms.flatMap((_, n) => [`l${n} 1`, `r${n} 1`])];
    expect(() => plan({ available }, ["install app"])).toThrow(expect.objectContaining({ code: "LIMIT_EXCEEDED" }));
  });
});

describe("linked packages", () => {
  const pair = ["pattern:desk 1; provides: autopattern() = desk-meta", "desk-meta 1"];

  it("installs a pattern and its package together, from either side", () => {
    expect(plan({ available: pair }, ["install pattern:desk"])).toBe("+desk-meta-1 +pattern:desk-1");
    expect(plan({ available: pair }, ["install desk-meta"])).toBe("+desk-meta-1 +pattern:desk-1");
  });

  it("erases both", () => {
    expect(plan({ installed: pair }, ["erase pattern:desk"])).toBe("-desk-meta-1 -pattern:desk-1");
  });

  it("updates the package when its product is updated", () => {
    const product = (version) => [`product:os ${version}`, `os-release ${version}; provides: product(os) = ${version}`];
    expect(plan({ installed: product(1), available: product(2) }, ["update product:os"])).toBe(
      "-os-release-1 -product:os-1 +os-release-2 +product:os-2",
    );
  });
});
