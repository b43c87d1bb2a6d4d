import { describe, expect, it } from "vitest";
import { plan } from "../testing/world.js";

describe("an inferior architecture", () => {
  it("is not made inferior by a noarch package", () => {
    const system = { installed: ["e 1 x86_64"], available: ["e 3; requires: w", "e 2 i586"] };
    expect(plan(system, ["distUpgrade *"])).toBe("-e-1 +e-2.i586");
  });

  it("does not hold back an update to noarch", () => {
    const system = { installed: ["e 1 x86_64"], available: ["e 2-2 i686", "e 2"] };
    expect(plan(system, ["update *"])).toBe("-e-1 +e-2");
  });

  it("is refused although the better build could be installed", () => {
    const system = {
      available: [
        "d 2 x86_64",
        "c 1 x86_64; provides: v",
        "g 1 x86_64; requires: d; supplements: v",
        "d 2 i686; requires: v",
      ],
    };
    expect(plan(system, ["install #d-2.i686 [set=noAutoSet]"])).toBe("! d-2.i686 has inferior architecture");
  });

  it("is refused even with allowUninstall", () => {
    const system = {
      available: [
        "d 2 x86_64",
        "c 1 x86_64; provides: v",
        "g 1 x86_64; requires: d; supplements: v",
        "d 2 i686; requires: v",
      ],
    };
    expect(plan(system, ["install #d-2.i686 [set=noAutoSet]"], { allowUninstall: true })).toBe(
      "! d-2.i686 has inferior architecture",
    );
  });

  it("is not allowed by a job that gives only a name", () => {
    const system = {
      installed: ["a 3"],
      available: ["c 2 x86_64; provides: b", "c 3 i686", "a 2 x86_64; conflicts: b"],
    };
    expect(plan(system, ["distUpgrade *", "install c"])).toBe(
      "! package a-2.x86_64 conflicts with b provided by c-2.x86_64",
    );
  });

  it("is accepted with noInfarchCheck", () => {
    const system = {
      installed: ["d 1 i686"],
      available: ["e 1 x86_64; requires: c; supplements: c", "c 2 x86_64", "c 3 i686; obsoletes: d"],
    };
    expect(plan(system, ["update *"], { noInfarchCheck: true })).toBe("-d-1.i686 +c-3.i686 +e-1");
  });
});

describe("the lock-step", () => {
  it("holds back an update that the installed twin cannot follow", () => {
    const system = {
      installed: ["e 1 x86_64", "e 1 i686"],
      available: ["e 2 x86_64"],
      flags: { implicitObsoleteUsesColors: true },
    };
    expect(plan(system, ["update *"])).toBe("");
  });

  it("holds back updates to different versions", () => {
    const system = {
      installed: ["d 1 x86_64", "d 1 i686"],
      available: ["d 2 x86_64", "d 3 i686"],
      flags: { implicitObsoleteUsesColors: true },
    };
    expect(plan(system, ["update *"])).toBe("");
  });

  it("adds the better twin in a distribution upgrade", () => {
    const system = {
      installed: ["h 1 i686"],
      available: ["h 2 x86_64", "h 2 i686"],
      flags: { implicitObsoleteUsesColors: true },
    };
    expect(plan(system, ["distUpgrade *"])).toBe("-h-1.i686 +h-2 +h-2.i686");
  });

  it("does not bind a build of an installed architecture that has no twin", () => {
    const system = {
      installed: ["a 1 x86_64; obsoletes: f", "e 1 i586"],
      available: ["e 1 i586", "f 2 x86_64; requires: b", "e 2 x86_64", "b 3 x86_64; requires: e"],
      flags: { implicitObsoleteUsesColors: true },
    };
    expect(plan(system, ["install #f-2 | #e-1.i586@available"])).toBe("-e-1.i586 +e-1.i586");
  });
});
