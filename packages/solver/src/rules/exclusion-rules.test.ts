import { describe, expect, it } from "vitest";
import { plan, solve, spell } from "../testing/world.js";

describe("a distribution upgrade of a multiversion package", () => {
  it("adds the new version beside the old one", () => {
    const system = { installed: ["a 1"], available: ["a 2-2"] };
    expect(plan(system, ["distUpgrade *", "multiversion a"])).toBe("+a-2-2");
  });

  it("reports a broken replacement rather than keep the old build", () => {
    const system = { installed: ["b 1 x86_64"], available: ["b 1; requires: e"] };
    expect(plan(system, ["distUpgrade *", "multiversion b"])).toBe("! nothing provides e needed by b-1.noarch");
  });

  it("replaces another build of the same version", () => {
    const system = { installed: ["b 2", "e 1"], available: ["b 2; obsoletes: e"] };
    expect(plan(system, ["distUpgrade @available", "multiversion b"], { keepExplicitObsoletes: false })).toBe(
      "-b-2 +b-2",
    );
  });

  it("lists it as an orphan if all candidates go beside it", () => {
    const system = { installed: ["a 3"], available: ["a 1"] };
    expect(solve(system, ["distUpgrade *", "multiversion a"]).solver.orphaned().map(spell)).toEqual(["a-3"]);
  });
});

describe("a blacklist", () => {
  it("keeps an update away", () => {
    const system = { installed: ["c 1"], available: ["c 3"] };
    expect(plan(system, ["update *", "blacklist #c-3"])).toBe("");
  });

  it("does not apply to a name whose installed package is on it", () => {
    const system = { installed: ["c 2"], available: ["c 1", "c 2; disabled: yes"] };
    expect(plan(system, ["blacklist c", "distUpgrade *"])).toBe("-c-2 +c-1");
  });
});

describe("strictRepoPriority", () => {
  it("never excludes an installed package", () => {
    const system = { installed: ["a 2"], high: ["a 2-2"] };
    expect(plan(system, [], { strictRepoPriority: true })).toBe("");
  });

  it("accepts a package of the highest priority", () => {
    const system = { available: ["g 3; provides: f"] };
    expect(plan(system, ["install ~f"], { strictRepoPriority: true })).toBe("+g-3");
  });
});
