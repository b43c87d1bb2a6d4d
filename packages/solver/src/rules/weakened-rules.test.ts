import { describe, expect, it } from "vitest";
import { plan } from "../testing/world.js";

describe("strongRecommends", () => {
  it("ignores a recommends that nothing provides", () => {
    const system = { installed: ["d 1; recommends: w"] };
    expect(plan(system, [], { strongRecommends: true })).toBe("");
  });

  it("gives up a recommends whose provider is broken", () => {
    const system = { installed: ["d 2; recommends: b"], available: ["b 2; requires: a"] };
    expect(plan(system, [], { strongRecommends: true })).toBe("");
  });

  it("installs the best provider for an installed package, with its dependencies", () => {
    const system = { installed: ["c 1; recommends: b"], available: ["a 1", "b 2", "a 2", "b 3; requires: a"] };
    expect(plan(system, [], { strongRecommends: true })).toBe("+a-2 +b-3");
  });
});

describe("weakenDeps", () => {
  it("leaves the other versions of the package strict", () => {
    const system = { available: ["c 1; requires: w", "c 2", "b 2; requires: c <= 1"] };
    expect(plan(system, ["install #b-2", "weakenDeps #c-2"])).toBe("! nothing provides w needed by c-1.noarch");
  });

  it("does nothing for a repository", () => {
    expect(plan({}, ["weakenDeps @available"])).toBe("");
  });
});

describe("breakOrphans", () => {
  it("leaves the requirements of new packages strict", () => {
    const system = { available: ["a 1; requires: b"] };
    expect(plan(system, ["install a", "distUpgrade *"], { breakOrphans: true })).toBe(
      "! nothing provides b needed by a-1.noarch",
    );
  });

  it("does nothing without a distribution upgrade", () => {
    const system = { installed: ["c 1; disabled: yes"] };
    expect(plan(system, ["verify *"], { breakOrphans: true })).toBe("! package c-1.noarch is disabled");
  });
});
