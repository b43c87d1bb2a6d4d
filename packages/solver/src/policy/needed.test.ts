import { describe, expect, it } from "vitest";
import { solve, spell } from "../testing/world.js";

describe("the unneeded list", () => {
  it("leaves out a package whose conditional supplements holds", () => {
    const system = { installed: ["c 1-2; supplements: (w if b)"] };
    expect(solve(system, []).solver.unneeded().map(spell)).toEqual([]);
  });

  it("leaves out a package that an install job names", () => {
    const system = { installed: ["c 1-2 i686"] };
    expect(solve(system, ["install #c-1-2.i686"]).solver.unneeded().map(spell)).toEqual([]);
  });

  it("follows recommends and then requires from a requested package", () => {
    const system = { installed: ["a 2-2", "b 1; requires: a", "g 1 i686; recommends: b"] };
    expect(solve(system, ["install #g-1.i686"]).solver.unneeded().map(spell)).toEqual([]);
  });

  it("has a package that is required on a condition that nothing provides", () => {
    const system = { installed: ["b 1", "c 1; requires: (b if d)"] };
    expect(solve(system, ["install c"]).solver.unneeded().map(spell)).toEqual(["b-1"]);
  });

  it("has a package that is required on a condition that is not installed", () => {
    const system = { installed: ["b 1", "c 1; requires: (b if d)"], available: ["d 2"] };
    expect(solve(system, ["install c"]).solver.unneeded().map(spell)).toEqual(["b-1"]);
  });

  it("has a provider of what the requested package provides for itself", () => {
    const system = { installed: ["c 2; provides: v"], available: ["c 3 i686; provides: v; requires: v"] };
    expect(solve(system, ["install #c-3.i686"]).solver.unneeded().map(spell)).toEqual(["c-2"]);
  });

  it("leaves out the lock-step twin of a package that the user installed", () => {
    const system = { installed: ["c 1 x86_64", "c 1 i686"], flags: { implicitObsoleteUsesColors: true } };
    expect(solve(system, ["userInstalled #c-1.i686"]).solver.unneeded().map(spell)).toEqual([]);
  });

  it("does not take a second copy of one architecture for a twin", () => {
    const system = { installed: ["c 1 x86_64", "c 1 x86_64"], flags: { implicitObsoleteUsesColors: true } };
    expect(solve(system, ["install #c-1@installed"]).solver.unneeded().map(spell)).toEqual(["c-1"]);
  });
});
