import { describe, expect, it } from "vitest";
import { plan } from "../testing/world.js";

describe("an installed provider", () => {
  it("is updated to an older version than its best rather than joined by a stranger", () => {
    const system = {
      installed: ["a 1"],
      available: ["a 2; provides: w", "a 3", "b 1; requires: w", "f 1; provides: w"],
    };
    expect(plan(system, ["install #b-1"])).toBe("-a-1 +a-2 +b-1");
  });

  it("is not downgraded to avoid a stranger in a distribution upgrade", () => {
    const system = { installed: ["b 2-2; provides: w"], available: ["b 3; requires: w", "b 2", "e 2; provides: w"] };
    expect(plan(system, ["distUpgrade *"])).toBe("-b-2-2 +b-3 +e-2");
  });

  it("is joined by a stranger when its obsoleter does not meet the requirement", () => {
    const system = { installed: ["c 2; requires: f", "f 2"], available: ["b 3; provides: f", "d 2; obsoletes: f"] };
    expect(plan(system, ["distUpgrade *"])).toBe("-f-2 +b-3 +d-2");
  });

  it("that is itself replaced by the best obsoleter brings in nothing else", () => {
    const system = {
      installed: ["c 1"],
      available: [
        "c 2; requires: b; obsoletes: e",
        "e 2; provides: w; obsoletes: c",
        "f 2; provides: w",
        "b 2; requires: w",
      ],
    };
    expect(plan(system, ["update @available"])).toBe("-c-1 +e-2");
  });

  it("is not replaced for a requirement of a package that is not chosen", () => {
    const system = { installed: ["a 1", "g 1"], available: ["c 1; obsoletes: a", "c 2", "g 2; requires: c"] };
    expect(plan(system, [])).toBe("");
  });

  it("is still preferred after an unrelated choice has failed", () => {
    const system = {
      installed: ["a 1", "c 3", "g 2"],
      available: [
        "e 1; requires: b; obsoletes: c",
        "a 2; provides: w",
        "b 1; requires: w",
        "f 1; provides: w",
        "g 3; provides: b",
      ],
    };
    expect(plan(system, ["install #b-1"])).toBe("-a-1 +a-2 +b-1");
  });

  it("whose best update is broken makes that the problem", () => {
    const system = {
      installed: ["b 1", "d 1"],
      available: ["b 3; provides: h; requires: c", "d 3; requires: h", "h 2"],
    };
    expect(plan(system, ["update * [forceBest]"])).toBe("! nothing provides c needed by b-3.noarch");
  });

  it("is not updated when the requested package meets the requirement", () => {
    const system = { installed: ["a 1"], available: ["a 2; provides: c", "b 3; requires: c", "c 3; requires: b"] };
    expect(plan(system, ["install c"])).toBe("+b-3 +c-3");
  });
});
