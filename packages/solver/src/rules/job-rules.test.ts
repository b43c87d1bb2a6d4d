import { describe, expect, it } from "vitest";
import { plan } from "../testing/world.js";

describe("an erase job", () => {
  it("for one package also excludes the other builds of its name", () => {
    const system = {
      installed: ["c 1", "d 2; recommends: f"],
      available: ["c 1; provides: v", "e 1; recommends: v", "f 2; recommends: e"],
    };
    expect(plan(system, ["erase #c-1@installed"], { addAlreadyRecommended: true })).toBe("-c-1 +e-1 +f-2");
  });

  it("for a name and version also excludes the other versions", () => {
    const system = { installed: ["b 1; requires: c", "c 2"], available: ["c 3"] };
    expect(plan(system, ["erase c = 2"])).toBe(
      "! package b-1.noarch requires c, but none of the providers can be installed",
    );
  });

  it("for a provides leaves the other versions as replacements", () => {
    const system = { installed: ["d 3; provides: v", "e 2; requires: d"], available: ["d 2"] };
    expect(plan(system, ["erase ~v = 3"])).toBe("-d-3 +d-2");
  });

  it("spares the candidates of an install job", () => {
    const system = { installed: ["c 1"], available: ["c 1"] };
    expect(plan(system, ["erase #c-1@installed", "install c"])).toBe("-c-1 +c-1");
  });
});

describe("an install job", () => {
  it("for a provides that nothing has is a problem", () => {
    expect(plan({}, ["install ~d"])).toBe("! nothing provides requested d");
  });

  it("for a name does not forgive the vendor change of what it obsoletes", () => {
    const system = { installed: ["c 2-2; vendor: north"], available: ["b 2; obsoletes: c"] };
    expect(plan(system, ["install b"])).toBe("! package b-2.noarch obsoletes c provided by c-2-2.noarch");
  });

  it("for a version does not forgive a vendor change", () => {
    const system = { installed: ["e 1"], available: ["e 2; vendor: north"] };
    expect(plan(system, ["install e = 2"])).toBe("! cannot install both e-2.noarch and e-1.noarch");
  });

  it("updates the installed package with installAlsoUpdates", () => {
    const system = { installed: ["a 1"], available: ["a 3"] };
    expect(plan(system, ["install a"], { installAlsoUpdates: true })).toBe("-a-1 +a-3");
  });

  it("updates an installed package that another job marks", () => {
    const system = { installed: ["a 1"], available: ["a 3"] };
    expect(plan(system, ["update a", "install a"])).toBe("-a-1 +a-3");
  });

  it("leaves an update of everything to take its course", () => {
    const system = { installed: ["b 2", "f 2; provides: v"], available: ["b 3; provides: v", "f 2"] };
    expect(plan(system, ["update *", "install ~v"])).toBe("-b-2 +b-3");
  });

  it("that is weak and fails no longer shields a package from a distribution upgrade", () => {
    const system = { installed: ["a 3"], available: ["a 2; requires: b"] };
    expect(plan(system, ["install #a-2 [weak]", "distUpgrade *"])).toBe("! nothing provides b needed by a-2.noarch");
  });
});
