import { describe, expect, it } from "vitest";
import { plan } from "../testing/world.js";

describe("a distribution upgrade", () => {
  it("takes another architecture as the best candidate", () => {
    const system = { installed: ["e 1-2 x86_64"], available: ["e 2 i686"] };
    expect(plan(system, ["distUpgrade * [forceBest]"])).toBe("-e-1-2 +e-2.i686");
  });

  it("keeps an installed package that has an identical copy", () => {
    const system = {
      installed: ["a 1-2; requires: v, f > 1; vendor: north", "f 2"],
      available: ["a 1-2; provides: v; requires: v, f > 1; vendor: north"],
    };
    expect(plan(system, ["distUpgrade *"])).toBe("");
  });

  it("does not reinstall a package that it does not involve", () => {
    const system = { installed: ["b 1; requires: v"], available: ["b 1", "c 2"] };
    expect(plan(system, ["distUpgrade #c-2", "update b"])).toBe("");
  });

  it("keeps an installed package whose identical copy has the highest priority", () => {
    const system = {
      installed: ["a 1; requires: d, d > 1; vendor: south"],
      available: ["a 2"],
      high: ["a 1; requires: d, d > 1; vendor: south"],
    };
    expect(plan(system, ["distUpgrade *"])).toBe("");
  });

  it("takes the package of higher priority for the best, although the installed one has a copy", () => {
    const system = {
      installed: ["a 2 i686; vendor: north"],
      available: ["a 2 i686; vendor: north"],
      high: ["a 1 i586"],
    };
    expect(plan(system, ["distUpgrade * [forceBest]"])).toBe(
      "! cannot install the best update candidate for package a-2.i686",
    );
  });
});

describe("among the candidates of a job", () => {
  it("a disfavoured one is not the best", () => {
    const system = { available: ["b 1-2", "b 2; requires: w"] };
    expect(plan(system, ["install b [forceBest]", "disfavor #b-1-2"])).toBe(
      "! nothing provides w needed by b-2.noarch",
    );
  });

  it("one with a newer version of lower priority is not outdated", () => {
    const system = { available: ["e 3"], high: ["b 2", "b 3-2", "e 2"] };
    expect(plan(system, ["install #e-2 | #b-2"])).toBe("+e-2");
  });

  it("one with a newer version of another architecture is not outdated", () => {
    const system = { available: ["b 3 x86_64", "a 2 x86_64", "a 3"] };
    expect(plan(system, ["install #a-2 | #b-3"])).toBe("+a-2");
  });

  it("a provided version without a release ties with one that has it", () => {
    const system = { available: ["b 3-1; provides: c = 3", "c 3-1"] };
    expect(plan(system, ["install ~c"])).toBe("+b-3-1");
  });
});

describe("among the providers of a recommends", () => {
  it("the first by name wins", () => {
    const system = { available: ["f 2; requires: a", "a 2; recommends: v", "b 2; provides: v", "d 3; provides: v"] };
    expect(plan(system, ["install f"])).toBe("+a-2 +b-2 +f-2");
  });
});
