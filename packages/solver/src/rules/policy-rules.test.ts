import { describe, expect, it } from "vitest";
import { job, plan, solve, spell, world } from "../testing/world.js";

describe("installed packages", () => {
  it("stay as they are unless a job marks them", () => {
    const system = { installed: ["a 1", "b 1"], available: ["a 2", "b 2"] };
    expect(plan(system, ["install a"])).toBe("");
    expect(plan(system, ["install a [orUpdate]"])).toBe("-a-1 +a-2");
    expect(plan(system, ["update b"])).toBe("-b-1 +b-2");
    expect(plan(system, ["update *", "lock a"])).toBe("-b-1 +b-2");
  });

  it("follow a rename only if that is allowed", () => {
    const system = { installed: ["old 1"], available: ["new 2; obsoletes: old"] };
    expect(plan(system, ["update *"])).toBe("-old-1 +new-2");
    expect(plan(system, ["update *"], { allowNameChange: false })).toBe("");
    expect(plan(system, ["update *"], { needUpdateProvide: true })).toBe("");
  });

  it("change vendor only within a class, or as the check says", () => {
    const pool = world({ installed: ["a 1; vendor: Acme"], available: ["a 2; vendor: ACME Labs"] });
    expect(plan(pool, ["update a"])).toBe("");
    pool.vendorClasses = [["acme*"]];
    expect(plan(pool, ["update a"])).toBe("-a-1 +a-2");
    pool.vendorCheck = (from, to) => from.vendor.length > to.vendor.length;
    expect(plan(pool, ["update a"])).toBe("");
  });

  it("are erased for a job only with permission", () => {
    const system = { installed: ["lib 1", "app 1; requires: lib"] };
    expect(plan(system, ["erase lib"])).toBe(
      "! package app-1.noarch requires lib, but none of the providers can be installed",
    );
    expect(plan(system, ["erase lib"], { allowUninstall: true })).toBe("-app-1 -lib-1");
    expect(plan(system, ["erase lib", "allowUninstall app"])).toBe("-app-1 -lib-1");
  });
});

describe("jobs", () => {
  it("downgrade for an exact name, but not for an exact provides", () => {
    const system = { installed: ["a 2-1"], available: ["a 1-1"] };
    expect(plan(system, ["install a = 1-1"])).toBe("-a-2-1 +a-1-1");
    expect(plan(system, ["install ~a = 1-1"])).toBe("! cannot install both a-1-1.noarch and a-2-1.noarch");
  });

  it("aim an update at packages that are not installed", () => {
    const system = { installed: ["a 1"], available: ["a 2", "a 3"] };
    expect(plan(system, ["update a = 2"])).toBe("-a-1 +a-2");
    expect(plan(system, ["update a = 2"], { noAutoTarget: true })).toBe("");
  });

  it("are dropped silently if weak", () => {
    expect(
      plan({ available: ["a 1", "b 1; conflicts: a"] }, ["install a", "install b [weak]", "install gone [weak]"]),
    ).toBe("+a-1");
  });

  it("of the pool come first", () => {
    const pool = world({ available: ["a 1"] });
    pool.jobs = [job(pool, "lock a")];
    const { problems } = solve(pool, ["install a"]);
    expect(
      problems[0].solutions().map((solution) => solution.elements().map(({ type, jobIndex }) => [type, jobIndex])),
    ).toEqual([[["job", 0]], [["poolJob", 0]]]);
  });

  it("insist on the best with forceBest", () => {
    const system = { available: ["a 1", "a 2; requires: gone"] };
    expect(plan(system, ["install a"])).toBe("+a-1");
    expect(plan(system, ["install a [forceBest]"])).toBe("! nothing provides gone needed by a-2.noarch");
  });

  it("let a lock overrule a demand for the best", () => {
    expect(plan({ installed: ["a 1"], available: ["a 2"] }, ["lock a", "update a = 2 [forceBest]"])).toBe("");
  });

  it("install a blacklisted package only by its exact version", () => {
    const system = { available: ["a 1-1", "a 2-1; provides: retracted"] };
    expect(plan(system, ["blacklist ~retracted", "install a"])).toBe("+a-1-1");
    expect(plan(system, ["blacklist ~retracted", "install a = 2-1"])).toBe("+a-2-1");
  });
});

describe("architectures", () => {
  const available = ["lib 2 i686", "lib 1 x86_64", "app 1; requires: lib = 2"];

  it("refuse a worse one only once the better one is in reach", () => {
    expect(plan({ available }, ["install app"])).toBe("+app-1 +lib-2.i686");
    expect(plan({ available: [...available, "tip 1; suggests: lib"] }, ["install app", "install tip"])).toBe(
      "! package app-1.noarch requires lib = 2, but none of the providers can be installed",
    );
  });

  it("stay in step where both may be installed", () => {
    const system = {
      available: ["lib 1 i686; provides: lib32", "lib 1 x86_64"],
      flags: { implicitObsoleteUsesColors: true },
    };
    expect(plan(system, ["install ~lib32"])).toBe("+lib-1 +lib-1.i686");
  });
});

describe("a distribution upgrade", () => {
  it("downgrades to what the repositories have, and lists orphans", () => {
    const { solver } = solve({ installed: ["a 2", "lone 1"], available: ["a 1"] }, ["distUpgrade *"]);
    expect(solver.transaction().steps().map(spell)).toEqual(["a-2", "a-1"]);
    expect(solver.orphaned().map(spell)).toEqual(["lone-1"]);
  });

  it("erases an orphan that is in the way, unless told to keep or to break it", () => {
    const system = { installed: ["lib 1", "lone 1; requires: lib = 1"], available: ["lib 2"] };
    expect(plan(system, ["distUpgrade *"])).toBe("-lib-1 -lone-1 +lib-2");
    expect(plan(system, ["distUpgrade *"], { breakOrphans: true })).toBe("-lib-1 +lib-2");
    expect(plan(system, ["distUpgrade *"], { keepOrphans: true })).toBe(
      "! package lone-1.noarch requires lib = 1, but none of the providers can be installed",
    );
  });

  it("drops orphans on request", () => {
    expect(plan({ installed: ["lone 1"] }, ["distUpgrade *", "dropOrphaned *"])).toBe("-lone-1");
  });

  it("to one repository touches only the names in it", () => {
    expect(plan({ installed: ["a 2", "b 1"], available: ["b 2"], high: ["a 1"] }, ["distUpgrade @high"])).toBe(
      "-a-2 +a-1",
    );
  });
});

describe("flags", () => {
  it("yumObsoletes installs every part of a split", () => {
    const system = { installed: ["all 1"], available: ["left 2; obsoletes: all < 2", "right 2; obsoletes: all < 2"] };
    expect(plan(system, ["update *"])).toBe("-all-1 +left-2");
    expect(plan(system, ["update *"], { yumObsoletes: true })).toBe("-all-1 +left-2 +right-2");
  });

  it("strictRepoPriority does not fall back to a lower priority", () => {
    const system = { available: ["a 1"], high: ["a 2; requires: gone"] };
    expect(plan(system, ["install a"])).toBe("+a-1");
    expect(plan(system, ["install a"], { strictRepoPriority: true })).toBe(
      "! nothing provides gone needed by a-2.noarch",
    );
  });

  it("strongRecommends forces an update that a plain recommends cannot", () => {
    const system = {
      installed: ["base 1; conflicts: extra"],
      available: ["base 2", "extra 1", "app 1; recommends: extra"],
    };
    expect(plan(system, ["install app"])).toBe("+app-1");
    expect(plan(system, ["install app"], { strongRecommends: true })).toBe("-base-1 +app-1 +base-2 +extra-1");
  });
});

it("updates an installed provider rather than add a stranger", () => {
  expect(
    plan(
      {
        installed: ["zlib 1; provides: z = 1"],
        available: ["zlib 2; provides: z = 2", "aaa 1; provides: z = 2", "app 1; requires: z = 2"],
      },
      ["install app"],
    ),
  ).toBe("-zlib-1 +app-1 +zlib-2");
});
