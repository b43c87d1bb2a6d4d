import { describe, expect, it } from "vitest";
import { plan } from "../testing/world.js";

describe("a name with 130 versions", () => {
  const versions = (rest = "") => Array.from({ length: 130 }, (_, n) => `lib ${n + 1}${rest}`);

  it("is installed in only one of them", () => {
    const available = [...versions(), "old 1; requires: lib < 3", "new 1; requires: lib > 128"];
    expect(plan({ available }, ["install old", "install new [weak]"])).toBe("+lib-2 +old-1");
  });

  it("replaces the installed one", () => {
    expect(plan({ installed: ["lib 0"], available: versions() }, ["update lib"])).toBe("-lib-0 +lib-130");
  });

  it("goes side by side if it is multiversion", () => {
    const jobs = ["multiversion lib", "install lib = 1", "install lib = 2"];
    expect(plan({ available: versions() }, jobs)).toBe("+lib-1 +lib-2");
  });

  it("goes side by side in two colours where they are told apart", () => {
    const system = {
      available: [...versions(" x86_64"), ...versions(" i686")],
      flags: { implicitObsoleteUsesColors: true },
    };
    expect(plan(system, ["install #lib-7", "install #lib-7.i686"])).toBe("+lib-7 +lib-7.i686");
  });

  it("still obsoletes another name", () => {
    expect(plan({ installed: ["old 1"], available: versions("; obsoletes: old < 2") }, ["install lib"])).toBe(
      "-old-1 +lib-130",
    );
  });
});
