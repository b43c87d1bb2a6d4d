import { describe, expect, it } from "vitest";
import { plan } from "../testing/world.js";

describe("the conflict of a patch", () => {
  it("passes over a package that only provides the name", () => {
    const system = { installed: ["compat 1; provides: kernel = 1"], available: ["patch:fix 1; conflicts: kernel < 2"] };
    expect(plan(system, ["install patch:fix"])).toBe("+patch:fix-1");
  });

  it("is a problem for a multiversion package that has no fixed version", () => {
    const system = { installed: ["kernel 1"], available: ["patch:fix 1; conflicts: kernel < 2"] };
    expect(plan(system, ["multiversion kernel", "install patch:fix"])).toBe(
      "! package patch:fix-1.noarch conflicts with kernel < 2 provided by kernel-1.noarch",
    );
  });

  it("is not met by a fixed multiversion package of another architecture", () => {
    const system = {
      installed: ["kernel 1 i686"],
      available: ["kernel 2 x86_64", "patch:fix 1; conflicts: kernel < 2"],
    };
    expect(plan(system, ["multiversion kernel", "install patch:fix"])).toBe(
      "! package patch:fix-1.noarch conflicts with kernel < 2 provided by kernel-1.i686",
    );
  });
});

it("ignores the conflicts of a source package", () => {
  const system = { installed: ["b 1"], available: ["a 1 src; conflicts: b"] };
  expect(plan(system, ["install #a-1.src"])).toBe("+a-1.src");
});

it("matches a rich requirement of a ptf package by name", () => {
  const available = ["ptf-1 1; requires: (a and b)", "a 1", "b 1", "aa 1; provides: a, b"];
  expect(plan({ available }, ["install ptf-1"])).toBe("+a-1 +b-1 +ptf-1-1");
});
