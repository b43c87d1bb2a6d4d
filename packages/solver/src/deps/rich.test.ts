import { describe, expect, it } from "vitest";
import { plan } from "../testing/world.js";

describe("a rich conflict", () => {
  it("counts the provides of its owner", () => {
    const system = { available: ["b 3; provides: c; conflicts: ((c or d) and a)", "a 1; requires: c"] };
    expect(plan(system, ["install a"])).toBe(
      "! package a-1.noarch requires c, but none of the providers can be installed",
    );
  });

  it("applies its first operand while the unless condition is absent", () => {
    const system = { available: ["f 2; conflicts: (g unless h else v)", "g 1; requires: f"] };
    expect(plan(system, ["install ~g"])).toBe(
      "! package g-1.noarch requires f, but none of the providers can be installed",
    );
  });
});

describe("a rich requirement", () => {
  it("matches its condition by provides", () => {
    const system = { installed: ["d 1", "e 1; requires: (a if w)"], available: ["d 3; provides: w"] };
    expect(plan(system, ["update *"])).toBe("");
  });

  it("is not called unprovided when its providers are only ruled out", () => {
    const system = { installed: ["a 1; vendor: north", "d 1-2"], available: ["e 1; requires: (d and a = 2)", "a 2"] };
    expect(plan(system, ["install #e-1"])).toBe(
      "! package e-1.noarch requires (d and a = 2), but none of the providers can be installed",
    );
  });

  it("is called unprovided when nothing provides its operands", () => {
    const system = { available: ["d 3; requires: (b and b)"] };
    expect(plan(system, ["install #d-3"])).toBe("! nothing provides (b and b) needed by d-3.noarch");
  });
});

describe("a rich job", () => {
  it("installs only the missing operand", () => {
    const system = { installed: ["d 1"], available: ["a 2; provides: v"] };
    expect(plan(system, ["install ~(v and d)"])).toBe("+a-2");
  });
});

describe("a rich recommends", () => {
  it("adds nothing while its condition is absent", () => {
    const system = { available: ["b 2", "c 3; recommends: (b if w)"] };
    expect(plan(system, ["install c"])).toBe("+c-3");
  });

  it("gives way to an update that breaks it", () => {
    const system = { installed: ["d 1", "g 3; provides: w"], available: ["a 2; recommends: (d = 1 if w)", "d 2"] };
    expect(plan(system, ["update *", "install a"])).toBe("-d-1 +a-2 +d-2");
  });

  it("is not enforced for an installed package that does without it, even with strongRecommends", () => {
    const system = { installed: ["d 1; recommends: (b and c)"], available: ["b 1", "c 3"] };
    expect(plan(system, [], { strongRecommends: true })).toBe("");
  });
});
