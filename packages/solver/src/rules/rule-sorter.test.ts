import { describe, expect, it } from "vitest";
import { plan } from "../testing/world.js";

describe("two requirements of one package", () => {
  it("both count when the providers of one begin those of the other", () => {
    const system = { installed: ["b 2"], available: ["b 3; requires: a", "a 1-2; requires: b < 3, b"] };
    expect(plan(system, ["distUpgrade *"])).toBe(
      "! package b-3.noarch requires a, but none of the providers can be installed",
    );
  });

  it("are decided in the order of their providers", () => {
    const system = { available: ["e 2; requires: (g or f = 1), f", "f 1", "f 2", "g 3"] };
    expect(plan(system, ["install #e-2"])).toBe("+e-2 +f-2 +g-3");
  });
});
