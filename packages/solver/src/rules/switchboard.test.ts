import { describe, expect, it } from "vitest";
import { plan, solutions } from "../testing/world.js";

describe("problems", () => {
  it("of a distribution upgrade are reported for each name", () => {
    const system = { installed: ["b 1", "d 1-2"], available: ["d 2-2; requires: f", "b 2; requires: v"] };
    expect(plan(system, ["distUpgrade *"])).toBe(
      ["! nothing provides v needed by b-2.noarch", "! nothing provides f needed by d-2-2.noarch"].join("\n"),
    );
  });

  it("include a broken update beside two jobs that contradict each other", () => {
    const system = { installed: ["c 1", "f 1"], available: ["f 2; requires: g"] };
    expect(plan(system, ["lock c", "erase c", "distUpgrade *"])).toBe(
      ["! conflicting requests", "! nothing provides g needed by f-2.noarch"].join("\n"),
    );
  });

  it("are reported for each rule that keeps a disabled package", () => {
    const system = { installed: ["c 1; disabled: yes"] };
    expect(plan(system, ["update * [forceBest]", "verify *"])).toBe(
      ["! package c-1.noarch is disabled", "! package c-1.noarch is disabled"].join("\n"),
    );
  });
});

describe("the ways out", () => {
  it("prefer a downgrade to a removal", () => {
    const system = {
      installed: ["a 2; requires: e", "e 1; provides: c"],
      available: ["d 2; provides: w", "a 1; requires: d"],
    };
    expect(solutions(system, ["erase ~c", "erase ~w"])).toEqual([
      ["allow downgrade of a-2.noarch to a-1.noarch", "do not ask to deinstall all packages providing c"],
    ]);
  });

  it("include erasing the package that is in the way of the best update", () => {
    const system = { installed: ["b 1; vendor: north", "c 1; obsoletes: b"], available: ["c 3; conflicts: b"] };
    expect(solutions(system, ["update @available [forceBest]"])).toEqual([
      ["allow deinstallation of b-1.noarch", "keep old c-1.noarch"],
    ]);
  });

  it("do not ask to erase a package that another job erases", () => {
    const system = { installed: ["c 1"], available: ["c 2 i686"] };
    expect(solutions(system, ["install #c-2.i686", "erase c"])).toEqual([
      ["do not ask to deinstall c", "do not ask to install c-2.i686"],
    ]);
  });

  it("name both the repository and the priority that exclude a package", () => {
    const system = { available: ["a 3"], high: ["a 1", "c 3; requires: w"] };
    expect(solutions(system, ["distUpgrade @high", "install #a-3 | #c-3"], { strictRepoPriority: true })).toEqual([
      [
        "install a-3.noarch from excluded repository, install a-3.noarch despite the repo priority",
        "do not ask to install one of a-3.noarch, c-3.noarch",
      ],
    ]);
  });

  it("do not count on weakenDeps to lift the clash of two versions", () => {
    const system = {
      available: ["e 1; requires: f", "b 1-2; requires: a, e", "h 3; provides: a", "f 1; requires: h = 1", "h 1"],
    };
    expect(solutions(system, ["install b", "weakenDeps #h-1"])).toEqual([["do not ask to install b"]]);
  });

  it("leave out a change that another job would defeat", () => {
    const system = {
      installed: ["d 3; provides: v, g", "e 2; conflicts: g; vendor: north"],
      available: ["g 3", "e 3-2; provides: v, f", "a 1; requires: f, g"],
    };
    expect(solutions(system, ["erase ~v", "install a"])).toEqual([["do not ask to install a"]]);
  });
});
