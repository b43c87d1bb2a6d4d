import { describe, expect, it } from "vitest";
import { plan } from "../testing/world.js";

describe("the search", () => {
  it("decides a requirement with one best candidate before one with several", () => {
    const system = {
      available: ["a 3-2; provides: w", "b 2; provides: a"],
      high: ["c 1; requires: a, w", "d 3; provides: w"],
    };
    expect(plan(system, ["install #c-1"])).toBe("+a-3-2 +c-1 +d-3");
  });

  it("leaves the requirements of installed packages alone with focusBest", () => {
    const system = { installed: ["d 1", "h 2; requires: d"], available: ["d 2"] };
    expect(plan(system, [], { focusBest: true })).toBe("");
  });

  it("falls back to a lower priority when the best provider fails further down", () => {
    const system = {
      installed: ["b 1"],
      available: ["b 2; requires: e", "f 2-2; provides: w", "e 1"],
      high: ["e 1; requires: w; conflicts: f"],
    };
    expect(plan(system, ["update *"])).toBe("-b-1 +b-2 +e-1");
  });

  it("reports the last provider that it tried for a job", () => {
    const system = {
      installed: ["f 1; conflicts: a; vendor: north"],
      available: ["f 1; conflicts: a; vendor: north", "a 2 x86_64", "e 1; provides: a"],
    };
    expect(plan(system, ["install ~a"])).toBe("! package f-1.noarch conflicts with a provided by e-1.noarch");
  });

  it("reports a problem when each replacement of a package fails", () => {
    const system = {
      installed: ["c 2; provides: b", "f 1"],
      available: ["f 3; provides: a; requires: b; conflicts: c", "g 1; requires: a; obsoletes: f"],
    };
    expect(plan(system, ["distUpgrade *"])).toBe("! package f-3.noarch conflicts with c provided by c-2.noarch");
  });

  it("reports a conflict of a requested package with focusBest", () => {
    const system = {
      installed: ["a 1; vendor: north", "b 3; provides: a", "d 1", "e 2"],
      available: ["c 2; conflicts: b", "c 3; requires: a", "a 2; vendor: north"],
    };
    expect(plan(system, ["install c", "install #c-2"], { focusBest: true })).toBe(
      "! package c-2.noarch conflicts with b provided by b-3.noarch",
    );
  });

  it("does not trade the update of an installed package for a recommended obsoleter", () => {
    const system = {
      installed: ["a 1"],
      available: ["a 3; obsoletes: c; recommends: w", "c 3; provides: w; obsoletes: a"],
    };
    expect(plan(system, ["distUpgrade *"])).toBe("-a-1 +a-3");
  });

  it("updates a package with yumObsoletes when its update obsoletes the only other candidate", () => {
    const system = { installed: ["d 1"], available: ["a 2; obsoletes: d", "d 2; obsoletes: a"] };
    expect(plan(system, ["update #d-1"], { yumObsoletes: true })).toBe("-d-1 +d-2");
  });
});
