import { describe, expect, it } from "vitest";
import { plan } from "../testing/world.js";

describe("onlyNamespaceRecommended", () => {
  it("passes over a plain recommends", () => {
    const system = { installed: ["g 2; recommends: v"], available: ["a 2; provides: v"] };
    expect(plan(system, [], { onlyNamespaceRecommended: true, addAlreadyRecommended: true })).toBe("");
  });

  it("passes over a recommends that nothing provides", () => {
    const system = { installed: ["c 1; recommends: f"] };
    expect(plan(system, [], { addAlreadyRecommended: true, onlyNamespaceRecommended: true })).toBe("");
  });

  it("passes over a plain supplements", () => {
    const system = { available: ["b 1", "c 2; supplements: b"] };
    expect(plan(system, ["install b"], { onlyNamespaceRecommended: true })).toBe("+b-1");
  });
});

describe("a supplementing package", () => {
  it("is added although another architecture of its name is available", () => {
    const system = {
      available: ["b 2", "c 2 i586", "c 3; supplements: b"],
      flags: { implicitObsoleteUsesColors: true },
    };
    expect(plan(system, ["install ~b"])).toBe("+b-2 +c-3");
  });

  it("is added in only one architecture", () => {
    const system = {
      available: ["a 2 x86_64", "c 1-2 x86_64; supplements: a", "c 1-2 i686; supplements: a"],
      flags: { implicitObsoleteUsesColors: true },
    };
    expect(plan(system, ["install a"])).toBe("+a-2 +c-1-2");
  });

  it("is left out if it is disabled", () => {
    const system = { available: ["a 1; supplements: d", "c 1; supplements: a; disabled: yes", "d 2"] };
    expect(plan(system, ["install d"])).toBe("+a-1 +d-2");
  });

  it("is added although dropOrphaned names it", () => {
    const system = { available: ["a 1; supplements: a", "g 3; provides: a"] };
    expect(plan(system, ["dropOrphaned a", "install ~g", "distUpgrade *"])).toBe("+a-1 +g-3");
  });

  it("is left out if its requirements cannot be met", () => {
    const system = {
      installed: ["a 3"],
      available: ["d 3 i686; requires: a < 3; supplements: a", "d 1 i686; provides: a"],
    };
    expect(plan(system, [], { addAlreadyRecommended: true })).toBe("");
  });
});

describe("a recommended package", () => {
  it("that provides what the job asks for makes its recommender needless", () => {
    const system = {
      available: ["a 2; provides: w; requires: f; recommends: g", "f 2; recommends: g", "g 1; provides: w"],
    };
    expect(plan(system, ["install ~w"])).toBe("+g-1");
  });

  it("is left out if it leads to a conflict with an installed one", () => {
    const system = {
      installed: ["b 1; conflicts: a"],
      available: ["a 2; requires: b", "e 1; recommends: c", "c 2; requires: a"],
    };
    expect(plan(system, ["install #e-1", "distUpgrade *"])).toBe("+e-1");
  });
});
