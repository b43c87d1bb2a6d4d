import { expect, test } from "vitest";
import { findNameComparisons } from "./name-comparisons.js";
import { parseSource } from "./syntax.js";

const namesIn = (code: string) => findNameComparisons(parseSource(code)).map(({ name }) => name);

test.each([
  ['pool.dist === "arch"', "arch"],
  ['"haiku" !== anything', "haiku"],
  ["kind == `deb`", "deb"],
  ['manager?.name === "apt"', "apt"],
  ['store.dialect.name === ("arch" as const)', "arch"],
  ['(options.dist ?? other) === "arch"', "arch"],
  ['const d = pool.dist; d === "arch"', "arch"],
  ['const { dist: type } = pool; type === "deb"', "deb"],
  ['function f(type: Distribution) { return type === "arch"; }', "arch"],
  ['const DEBIAN = "deb"; x === DEBIAN', "deb"],
  ['switch (tool) { case "dnf": break; default: }', "dnf"],
  ['["arch", "apk"].includes(x)', "apk"],
  ['const ROLLING = new Set(["arch"]); ROLLING.has(dist)', "arch"],
  ['new Map([["zypper", 1]]).get(x)', "zypper"],
  ['kinds.includes("apk")', "apk"],
  ["({ rpm: 1, deb: 2 })[x]", "rpm"],
  ["({ rpm: 1 } as Record<Distribution, number>)[x]", "rpm"],
  ["const T = { arch: 1, other: 2 }; T[pool.dist]", "arch"],
  ["const T: Partial<Record<Distribution, number>> = { deb: 1 }; T[dist]", "deb"],
  ["export const T: Readonly<Record<string, number>> = { pacman: 1 }", "pacman"],
  ['const T: Record<Exclude<Distribution, "rpm">, number> = { deb: 1 }', "deb"],
])("finds %s", (code, name) => {
  expect(namesIn(code)).toEqual([name]);
});

test.each([
  "const T: Readonly<Record<Distribution, number>> = { rpm: 1, deb: 2 }; T[dist]",
  "const T = { apt: 1, dnf: 2 } satisfies Record<ManagerName, number>; T[manager]",
  "const T: { [D in Distribution]: number } = { rpm: 1, deb: 2 }; T[dist]",
  'column === "arch" || bits.has("arch") || fields.get("arch")',
  '["name", "arch"].includes(key)',
  'switch (field) { case "arch": }',
  '({ name: "name", arch: "architecture" })[column]',
  "const options = { arch }; options[key]",
  'type !== "deb" && types.includes("deb") && source.format === "rpm"',
  'const { dist = "rpm" } = options; archs("deb"); a.dist === b.dist',
])("lets pass %s", (code) => {
  expect(namesIn(code)).toEqual([]);
});
