import { describe, expect, it } from "vitest";
import { plan } from "../testing/world.js";

describe("with allowUninstall", () => {
  it("a downgrade is preferred to a removal", () => {
    const system = { installed: ["e 2"], available: ["e 1", "g 2; conflicts: e > 1"] };
    expect(plan(system, ["install #g-2"], { allowUninstall: true })).toBe("-e-2 +e-1 +g-2");
  });

  it("an orphan goes first with keepOrphans", () => {
    const system = { installed: ["b 1", "c 2; conflicts: b"], available: ["b 3"] };
    expect(plan(system, ["distUpgrade *"], { allowUninstall: true, keepOrphans: true })).toBe("-b-1 -c-2 +b-3");
  });

  it("the later of two conflicting packages goes", () => {
    const system = { installed: ["b 2; conflicts: d", "d 2; requires: c"], available: ["b 2; conflicts: d", "d 2"] };
    expect(plan(system, ["distUpgrade *"], { allowUninstall: true })).toBe("-d-2");
  });

  it("a disabled package is never erased", () => {
    const system = { installed: ["a 2; conflicts: c; disabled: yes", "c 1"], available: ["c 2"] };
    expect(plan(system, ["distUpgrade @available", "allowUninstall #a-2"])).toBe(
      "! package a-2.noarch conflicts with c provided by c-2.noarch",
    );
  });

  it("a broken distribution upgrade is still a problem beside a job with cleanDeps", () => {
    const system = { installed: ["b 2"], available: ["b 3; requires: a"] };
    expect(plan(system, ["install b [cleanDeps]", "distUpgrade *"], { allowUninstall: true })).toBe(
      "! nothing provides a needed by b-3.noarch",
    );
  });
});
