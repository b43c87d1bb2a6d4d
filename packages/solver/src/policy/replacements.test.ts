import { expect, it } from "vitest";
import { plan } from "../testing/world.js";

it("changes vendor in a distribution upgrade as dupAllowVendorChange says, whatever allowVendorChange does", () => {
  const system = { installed: ["a 1; vendor: north"], available: ["a 2; vendor: north", "a 3; vendor: south"] };
  expect(plan(system, ["distUpgrade *"])).toBe("-a-1 +a-3");
  expect(plan(system, ["distUpgrade *"], { dupAllowVendorChange: false })).toBe("-a-1 +a-2");
  expect(plan(system, ["distUpgrade *"], { dupAllowVendorChange: false, allowVendorChange: true })).toBe("-a-1 +a-2");
});

it("follows a rename in a distribution upgrade as dupAllowNameChange says, whatever allowNameChange does", () => {
  const system = { installed: ["old 1"], available: ["old 2", "new 2; obsoletes: old"] };
  expect(plan(system, ["distUpgrade *"], { allowNameChange: false })).toBe("-old-1 +new-2");
  expect(plan(system, ["distUpgrade *"], { dupAllowNameChange: false })).toBe("-old-1 +old-2");
});
