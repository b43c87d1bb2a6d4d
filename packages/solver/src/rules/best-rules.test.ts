import { describe, expect, it } from "vitest";
import { plan } from "../testing/world.js";

describe("an update with forceBest", () => {
  it("passes over a locked new version", () => {
    const system = { installed: ["b 1"], available: ["b 2"] };
    expect(plan(system, ["lock #b-2", "update * [forceBest]"])).toBe("");
  });

  it("still demands the best version when a worse one is locked", () => {
    const system = { installed: ["c 1 i686"], available: ["c 3 x86_64", "c 2 i586"] };
    expect(plan(system, ["update * [forceBest]", "lock #c-2.i586"])).toBe(
      "! cannot install both c-3.x86_64 and c-1.i686",
    );
  });

  it("accepts a locked package that another obsoletes", () => {
    const system = { installed: ["b 3"], available: ["a 3; obsoletes: b"] };
    expect(plan(system, ["distUpgrade * [forceBest]", "lock b"])).toBe("");
  });

  it("makes a problem of a forbidden architecture change", () => {
    const system = { installed: ["d 1 x86_64"], available: ["d 2 i586"] };
    expect(plan(system, ["update * [forceBest]", "update @available"])).toBe(
      "! cannot install both d-2.i586 and d-1.x86_64",
    );
  });

  it("demands only what a targeted distribution upgrade allows", () => {
    const system = { installed: ["c 1"], available: ["c 1", "g 2; obsoletes: c"] };
    expect(plan(system, ["distUpgrade #c-1@available [forceBest]"])).toBe("");
  });

  it("accepts a package that may not change vendor with bestObeyPolicy", () => {
    const system = { installed: ["a 1; vendor: south"], available: ["a 2"] };
    expect(plan(system, ["update * [forceBest]"], { bestObeyPolicy: true })).toBe("");
  });

  it("also accepts the best package of another vendor with bestObeyPolicy and allowUninstall", () => {
    const system = { installed: ["d 1; vendor: north"], available: ["d 2", "a 2; requires: d = 2"] };
    expect(plan(system, ["install a", "update * [forceBest]"], { bestObeyPolicy: true, allowUninstall: true })).toBe(
      "-d-1 +a-2 +d-2",
    );
  });

  it("keeps a disabled installed package", () => {
    const system = { installed: ["a 2; disabled: yes"], available: ["a 2"], flags: { whatProvidesWithDisabled: true } };
    expect(plan(system, ["update a [forceBest]"])).toBe("");
  });

  it("gives way to a job that names the installed package", () => {
    const system = { installed: ["a 1 i686"], available: ["a 2"] };
    expect(plan(system, ["distUpgrade * [forceBest]", "install #a-1.i686"])).toBe("");
  });
});

describe("an install job with forceBest", () => {
  it("does not pass over a locked best candidate", () => {
    const system = { available: ["a 3; provides: v", "a 2; provides: d"] };
    expect(plan(system, ["lock ~d", "lock ~v", "install ~a [forceBest]"])).toBe(
      "! cannot install the best candidate for the job",
    );
  });

  it("does not bind the other jobs", () => {
    const system = { installed: ["c 1 i586"], available: ["c 2 x86_64"] };
    expect(plan(system, ["install c", "install e [forceBest]"])).toBe("! package e does not exist");
  });

  it("is dropped whole if it is weak", () => {
    const system = { available: ["c 3 i586", "c 1 x86_64; requires: d"] };
    expect(plan(system, ["install c [weak,forceBest]"])).toBe("");
  });
});
