import { Pool } from "@solvkit/core";
import { storeOf } from "@solvkit/core/internal";
import fc from "fast-check";
import { expect, it } from "vitest";
import { parseDep, spellDep } from "./dep.js";

const store = storeOf(new Pool());

it.each([
  ["x >= 3 & y", "(x >= 3) & y"],
  ["x | y & z", "x | (y & z)"],
  ["x <UNLESS> y <ELSE> z", "x <UNLESS> (y <ELSE> z)"],
  ["x . s390 < 4", "x . (s390 < 4)"],
  ["x = 5 compat >= 2", "x = (5 compat >= 2)"],
  ["python3:any >= 3", "(python3 <MULTIARCH> any) >= 3"],
  ["namespace:lang(x | y)", "namespace:lang <NAMESPACE> x | y"],
  ["x <16> y", "x & y"],
])("reads %s as %s", (text, explicit) => {
  expect(parseDep(store, text)).toBe(parseDep(store, explicit));
  expect(parseDep(store, text)).toBeLessThan(0);
});

it.each([
  ["(x >= 3) & (y & (z < 2))", "x >= 3 & y & z < 2"],
  ["(x & y) & z", "(x & y) & z"],
  ["x + y + z", "x + (y + z)"],
  ["(x . s390) < 4", "(x . s390) < 4"],
  ["x <0> y", "x <0> y"],
])("writes %s as %s", (text, written) => {
  expect(spellDep(store, parseDep(store, text))).toBe(written);
});

it.each([
  ["font(:lang=fi)", "font(:lang=fi)"],
  ["two words(x)", "two\\20words\\28x\\29"],
  ["a((b))", "a\\28\\28b\\29\\29"],
  ["<tag>", "\\3ctag>"],
  ["gcc:any", "gcc\\3aany"],
  ["namespace:x", "namespace\\3ax"],
  ["", "\\00"],
])("writes the string %j as %s", (text, written) => {
  expect(spellDep(store, store.strings.intern(text))).toBe(written);
});

it.each(["x y", "(x", "x)", "x ? y"])("gives the null id for %j", (text) => {
  expect(parseDep(store, text)).toBe(0);
});

it("reads back every string that it writes", () => {
  const unit = fc.constantFrom(..."a()<\\ \t\n:é😀2", "namespace:", ":any", "<NULL>");
  const property = fc.property(fc.string({ unit }), (text) => {
    const id = store.strings.intern(text);
    expect(parseDep(store, spellDep(store, id))).toBe(id);
  });
  fc.assert(property, { seed: 3, numRuns: 500 });
});

it("refuses endless nesting", () => {
  expect(() => parseDep(store, "(".repeat(100_000))).toThrow("nested more than 1000 levels deep");
});
