import { describe, expect, it } from "vitest";
import { plan } from "../testing/world.js";

describe("two installed packages that clash already", () => {
  it("may keep their conflict until they are verified", () => {
    const system = { installed: ["a 1; conflicts: b", "b 1"], available: ["c 1"] };
    expect(plan(system, ["install c"])).toBe("+c-1");
    expect(plan(system, ["verify *"])).toBe("! package a-1.noarch conflicts with b provided by b-1.noarch");
  });

  it("may keep a rich conflict", () => {
    const system = { installed: ["a 1; conflicts: (b and d)", "b 1", "d 1"], available: ["c 1"] };
    expect(plan(system, ["install c"])).toBe("+c-1");
  });

  it("both stay although one obsoletes the other, until they are verified", () => {
    const system = { installed: ["a 1; obsoletes: b", "b 1"], available: ["c 1"] };
    expect(plan(system, ["install c"])).toBe("+c-1");
    expect(plan(system, ["verify *"])).toBe("-b-1");
  });
});
