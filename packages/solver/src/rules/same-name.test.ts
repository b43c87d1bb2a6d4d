import { describe, expect, it } from "vitest";
import { plan } from "../testing/world.js";

describe("two versions of one name", () => {
  it("both stay in a distribution upgrade that has no replacement", () => {
    const system = { installed: ["g 1", "g 2"] };
    expect(plan(system, ["distUpgrade *"])).toBe("");
  });

  it("lose the older one when they are verified", () => {
    const system = { installed: ["c 1", "c 3-2"] };
    expect(plan(system, ["verify *"])).toBe("-c-1");
  });

  it("exclude each other if only the new one is multiversion", () => {
    const system = { installed: ["e 2"], available: ["e 3"] };
    expect(plan(system, ["install e > 2", "multiversion #e-3"], { keepExplicitObsoletes: false })).toBe(
      "! cannot install both e-3.noarch and e-2.noarch",
    );
  });

  it("go side by side for a targeted update of a multiversion package", () => {
    const system = { installed: ["a 2"], available: ["a 3"] };
    expect(plan(system, ["update #a-3", "multiversion a"])).toBe("+a-3");
  });

  it("both stay when the search backtracks over another package", () => {
    const system = {
      installed: ["c 1-2", "c 2", "d 1; conflicts: e"],
      available: ["d 3", "e 1", "e 3", "b 2; requires: e"],
    };
    expect(plan(system, ["install b"])).toBe("-d-1 +b-2 +d-3 +e-3");
  });
});

describe("with implicitObsoleteUsesProvides", () => {
  it("a package excludes the other providers of its name", () => {
    const system = {
      installed: ["a 1", "b 2; requires: c"],
      available: ["c 1; obsoletes: a", "b 2; provides: c"],
      flags: { implicitObsoleteUsesProvides: true },
    };
    expect(plan(system, ["distUpgrade *"])).toBe("! package c-1.noarch implicitly obsoletes c provided by b-2.noarch");
  });
});
