import { describe, expect, it } from "vitest";
import { plan } from "../testing/world.js";

describe("an update with cleanDeps", () => {
  it("keeps a package whose supplements was never met", () => {
    const system = { installed: ["c 1; supplements: (g and a)", "g 1"] };
    expect(plan(system, ["update * [cleanDeps]"])).toBe("");
  });

  it("keeps a package whose supplements only an available package could complete", () => {
    const system = { installed: ["c 1; supplements: (g and a)", "g 1"], available: ["a 1"] };
    expect(plan(system, ["update * [cleanDeps]"])).toBe("");
  });

  it("spares what the user installed, although nothing recommends it any more", () => {
    const system = { installed: ["a 1; provides: w", "e 1; recommends: w"], available: ["e 2"] };
    expect(plan(system, ["update * [cleanDeps]", "userInstalled a"])).toBe("-e-1 +e-2");
  });

  it("does not swap a needed package for another provider to make room", () => {
    const system = { installed: ["a 1; obsoletes: f", "e 1; requires: a"], available: ["f 2", "b 3; provides: a"] };
    expect(plan(system, ["update * [cleanDeps]", "install #f-2"])).toBe(
      "! installed package a-1.noarch obsoletes f provided by f-2.noarch",
    );
  });

  it("still demands the best version of a needed package with forceBest", () => {
    const system = { installed: ["a 1 i586", "b 2 x86_64; requires: a"], available: ["a 2 x86_64"] };
    expect(plan(system, ["update * [cleanDeps,forceBest]"])).toBe("! cannot install both a-2.x86_64 and a-1.i586");
  });

  it("keeps every member of a cycle that the old version was part of", () => {
    const system = { installed: ["a 1; requires: c", "c 2; requires: e", "e 1; requires: a"], available: ["a 2"] };
    expect(plan(system, ["update * [cleanDeps]"])).toBe("-a-1 +a-2");
  });

  it("updates a package that stays needed", () => {
    const system = { installed: ["c 2; requires: h", "h 1 i686"], available: ["h 2 i686"] };
    expect(plan(system, ["update * [cleanDeps]"])).toBe("-h-1.i686 +h-2.i686");
  });

  it("keeps a needed package whose update is ruled out", () => {
    const system = {
      installed: ["b 2", "d 2-2; provides: g, v; requires: (f or g)", "f 2; requires: b"],
      available: ["b 3-2"],
    };
    expect(plan(system, ["erase #b-3-2", "update ~v [cleanDeps]"])).toBe("");
  });
});

describe("a distribution upgrade with cleanDeps", () => {
  it("erases what only the replaced build needed", () => {
    const system = { installed: ["b 1; requires: d", "d 2", "e 2; requires: b"], available: ["b 2"] };
    expect(plan(system, ["distUpgrade #b-1 [cleanDeps]"])).toBe("-b-1 -d-2 +b-2");
  });

  it("erases a provider of what its user provided for itself", () => {
    const system = { installed: ["b 1 x86_64; provides: g; requires: g", "g 3 x86_64"], available: ["b 3 x86_64"] };
    expect(plan(system, ["update * [cleanDeps]"])).toBe("-b-1 -g-3 +b-3");
  });

  it("replaces a package that was only one of several providers", () => {
    const system = {
      installed: ["a 2; requires: w", "b 2; provides: w", "c 2; provides: w"],
      available: ["a 3", "b 1"],
    };
    expect(plan(system, ["distUpgrade @available [cleanDeps]"])).toBe("-a-2 -b-2 -c-2 +a-3 +b-1");
  });

  it("adds new dependencies while it erases the old ones", () => {
    const system = {
      installed: ["e 1; provides: b", "g 1; requires: b"],
      available: ["a 3", "b 3; provides: a", "d 1; requires: a", "g 3; requires: d"],
    };
    expect(plan(system, ["distUpgrade * [cleanDeps]"])).toBe("-e-1 -g-1 +a-3 +d-1 +g-3");
  });
});

describe("an erase job with cleanDeps", () => {
  it("names the direct user of a package that is still needed", () => {
    const system = {
      installed: ["c 2; provides: w; requires: v", "g 2; requires: w", "h 1; provides: v; requires: w"],
    };
    expect(plan(system, ["erase ~v [cleanDeps]"])).toBe(
      "! package c-2.noarch requires v, but none of the providers can be installed",
    );
  });

  it("is not held back by an install job that also has cleanDeps", () => {
    const system = { installed: ["a 1; provides: d", "d 1", "e 1; requires: a"] };
    expect(plan(system, ["install ~d [cleanDeps]", "erase e [cleanDeps]"])).toBe("-a-1 -e-1");
  });

  it("keeps a supplementing package whose subject was never installed", () => {
    const system = { installed: ["h 2; supplements: e"], available: ["e 3-2", "f 1"] };
    expect(plan(system, ["erase #f-1 [cleanDeps]"])).toBe("");
  });

  it("keeps a supplementing package that is asked for", () => {
    const system = { installed: ["b 1", "d 1; supplements: b"] };
    expect(plan(system, ["install #d-1", "erase b [cleanDeps]"])).toBe("-b-1");
  });

  it("also cleans up after the packages that had to go with it", () => {
    const system = { installed: ["a 1; provides: c", "b 1", "d 1; requires: c; recommends: b"] };
    expect(plan(system, ["erase a [cleanDeps]"], { allowUninstall: true })).toBe("-a-1 -b-1 -d-1");
  });
});

describe("an install job with cleanDeps", () => {
  it("is unsupported for a whole repository", () => {
    expect(plan({}, ["install @available [cleanDeps]"])).toBe("! unsupported request");
  });

  it("reports a missing name beside an erase job that breaks a requirement", () => {
    const system = { installed: ["a 2; provides: b", "d 1; requires: b"], available: ["b 3"] };
    expect(plan(system, ["erase a", "install c [cleanDeps]"])).toBe("! package c does not exist");
  });
});
