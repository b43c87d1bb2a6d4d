import { describe, expect, it } from "vitest";
import { plan } from "../testing/world.js";

describe("an installed package", () => {
  it("is updated under its own name without allowNameChange", () => {
    const system = { installed: ["d 1"], available: ["d 3"] };
    expect(plan(system, ["update *"], { allowNameChange: false })).toBe("-d-1 +d-3");
  });

  it("changes architecture for a job that names one package", () => {
    const system = { installed: ["e 1 x86_64"], available: ["e 3 i686"] };
    expect(plan(system, ["install #e-3.i686"])).toBe("-e-1 +e-3.i686");
  });

  it("is replaced by the obsoleter that provides its name, not by an installed obsoleter", () => {
    const system = { installed: ["d 1", "f 1; obsoletes: d"], available: ["a 3; obsoletes: d; provides: d"] };
    expect(plan(system, ["update *"])).toBe("-d-1 +a-3");
  });

  it("is not replaced by a package that provides its name but obsoletes another", () => {
    const system = {
      installed: ["b 1; conflicts: a", "d 1; conflicts: b"],
      available: ["c 3; provides: d, b; obsoletes: b", "a 2"],
    };
    expect(plan(system, ["install a"])).toBe("! package b-1.noarch conflicts with a provided by a-2.noarch");
  });

  it("follows an obsoleter although its own name has an update", () => {
    const system = { installed: ["e 1"], available: ["d 2; obsoletes: e", "e 2"] };
    expect(plan(system, ["update *"])).toBe("-e-1 +d-2");
  });

  it("changes vendor in a distribution upgrade of that package alone", () => {
    const system = { installed: ["b 1; vendor: north"], available: ["b 2"] };
    expect(plan(system, ["distUpgrade #b-1"])).toBe("-b-1 +b-2");
  });

  it("stays in a distribution upgrade when its only copy is disabled", () => {
    const system = { installed: ["b 2"], available: ["b 2; disabled: yes"], flags: { whatProvidesWithDisabled: true } };
    expect(plan(system, ["distUpgrade *"])).toBe("");
  });

  it("is not updated while it is disabled", () => {
    const system = { installed: ["a 2-2; disabled: yes"], available: ["a 3"] };
    expect(plan(system, ["update *"])).toBe("");
  });
});

describe("where colours are told apart, an installed package", () => {
  it("is replaced by one of its own colour", () => {
    const system = {
      installed: ["a 1-2; conflicts: b", "b 2"],
      available: ["a 2"],
      flags: { implicitObsoleteUsesColors: true },
    };
    expect(plan(system, ["verify *"])).toBe("-a-1-2 +a-2");
  });

  it("is not replaced by one of another colour", () => {
    const system = { installed: ["a 2 i686"], available: ["a 2 x86_64"], flags: { implicitObsoleteUsesColors: true } };
    expect(plan(system, ["distUpgrade *"])).toBe("");
  });
});
