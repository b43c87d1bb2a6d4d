import { expect, test } from "vitest";
import { compareVersions, Pool } from "../index.js";

test("Haiku's versions: pre-releases first, then runs of text and numbers", () => {
  const chain = [
    "1~alpha",
    "1~alpha2",
    "1~beta",
    "1",
    "1.0",
    "1.2",
    "1.10",
    "1.10-1",
    "1.10-2",
    "1.a",
    "1a",
    "2",
    "a",
    "1:0",
  ];
  const sorted = chain.toReversed().sort((a, b) => compareVersions(a, b, { dist: "haiku" }));
  expect(sorted).toEqual(chain);
  expect(compareVersions("1.02", "1.2", { dist: "haiku" })).toBe(0);
});

test("a compatibility version stands in for the versions from its oldest on", () => {
  const pool = new Pool({ dist: "haiku", arch: "x86_64" });
  const provides = [pool.dep("lib").rel("=", pool.dep("3").rel("compat", "2"))];
  pool.addRepo("main").addSolvable({ name: "kit", evr: "3-1", provides });
  const met = (dep: string) => pool.whatProvides(dep).length > 0;
  const wanted = ["lib >= 1", "lib >= 2", "lib > 2", "lib >= 3", "lib > 3", "lib = 2", "lib = 3", "lib < 3", "lib < 4"];
  expect(wanted.filter(met)).toEqual(["lib >= 2", "lib > 2", "lib >= 3", "lib = 3", "lib < 4"]);
});

test("Haiku spells packages, inequality and full names in its own way", () => {
  const pool = new Pool({ dist: "haiku", arch: "x86_64" });
  const kit = pool.addRepo("main").addSolvable({ name: "kit", evr: "3-1" });
  expect([kit, pool.parseDep("kit <> 2"), pool.select("kit-3-1")].map(String)).toEqual([
    "kit-3-1-any",
    "kit != 2",
    "kit = 3-1",
  ]);
});
