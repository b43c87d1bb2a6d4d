import { describe, expect, it } from "vitest";
import { plan, world } from "../testing/world.js";

describe("among the providers of x", () => {
  it.each([
    ["the first name", ["b 1; provides: x", "a 1; provides: x"], "+a-1"],
    ["the newest version", ["a 2; provides: x", "a 10; provides: x"], "+a-10"],
    ["the architecture before the version", ["a 2 i686; provides: x", "b 1 x86_64; provides: x"], "+b-1"],
    ["the one that obsoletes the other", ["a 1; provides: x", "b 1; provides: x; obsoletes: a"], "+b-1"],
    ["the one that is not outdated", ["a 1; provides: x", "a 2", "b 1; provides: x"], "+b-1"],
    ["the newer provide", ["a 1; provides: x = 1.0", "b 1; provides: x = 2.0"], "+b-1"],
    ["the first name if the provides are hashes", ["a 1; provides: x = 00ab", "b 1; provides: x = ffab"], "+a-1"],
    ["the one that enhances the requirer", ["a 1; provides: x", "b 1; provides: x; enhances: app"], "+b-1"],
    ["the one that comes in anyway", ["a 1; provides: x; requires: b", "b 1; provides: x"], "+b-1"],
  ])("wins %s", (_, available, expected) => {
    expect(plan({ available: [...available, "app 1; requires: x"] }, ["install app"]).replace(/ ?\+app-1 ?/, "")).toBe(
      expected,
    );
  });

  it("priority beats version", () => {
    expect(plan({ available: ["a 2"], high: ["a 1"] }, ["install a"])).toBe("+a-1");
  });

  it("subpriority decides a tie", () => {
    const pool = world({ available: ["a 1"] });
    const disk = pool.addRepo("disk", { subpriority: 1 });
    expect(pool.bestSolvables([...pool.solvables(), disk.addSolvable({ name: "a", evr: "1" })])[0].repo).toBe(disk);
  });

  it("a recommended one wins, even if recommends are not installed", () => {
    expect(
      plan(
        { available: ["a 1; provides: x", "b 1; provides: x", "app 1; requires: x; recommends: b"] },
        ["install app"],
        { ignoreRecommended: true },
      ),
    ).toBe("+app-1 +b-1");
  });

  it("favour beats everything, and the last job counts", () => {
    const system = { available: ["b 1; provides: x", "c 1; provides: x"], high: ["a 1; provides: x"] };
    expect(plan(system, ["install ~x", "favor b", "favor c"])).toBe("+c-1");
    expect(plan(system, ["install ~x", "disfavor a"])).toBe("+b-1");
  });

  it("urpmReorder prefers the installed locale", () => {
    const system = {
      installed: ["locales-fr 1"],
      available: [
        "help-de 1; provides: x; requires: locales-de",
        "help-fr 1; provides: x; requires: locales-fr",
        "locales-de 1",
      ],
    };
    expect(plan(system, ["install ~x"])).toBe("+help-de-1 +locales-de-1");
    expect(plan(system, ["install ~x"], { urpmReorder: true })).toBe("+help-fr-1");
  });
});

describe("focus", () => {
  const system = {
    installed: ["lib 1"],
    available: ["lib 2", "app 1; requires: mid", "mid 1; requires: lib", "mid 2; requires: lib = 2"],
  };

  it("by default, a job takes its best and a dependency what fits", () => {
    expect(plan(system, ["install mid"])).toBe("-lib-1 +lib-2 +mid-2");
    expect(plan(system, ["install app"])).toBe("+app-1 +mid-1");
  });

  it("focusInstalled makes the job fit too", () => {
    expect(plan(system, ["install mid"], { focusInstalled: true })).toBe("+mid-1");
  });

  it.each(["focusBest", "focusNew"])("%s gives a new dependency its best", (flag) => {
    expect(plan(system, ["install app"], { [flag]: true })).toBe("-lib-1 +app-1 +lib-2 +mid-2");
  });
});
