import { expect, it } from "vitest";
import { plan, solve, spell, world } from "../testing/world.js";

const available = [
  "app 1; recommends: docs, gone, broken; suggests: theme",
  "docs 1",
  "broken 1; requires: gone",
  "theme 1",
  "plugin 1; supplements: app",
];

it("adds recommended and supplementing packages that can be installed", () => {
  expect(plan({ available }, ["install app"])).toBe("+app-1 +docs-1 +plugin-1");
});

it("leaves them out on request", () => {
  expect(plan({ available }, ["install app"], { ignoreRecommended: true })).toBe("+app-1");
  expect(plan({ available }, ["install app", "disfavor docs", "excludeFromWeak plugin"])).toBe("+app-1");
});

it("lists what is recommended and suggested", () => {
  const { solver } = solve({ available }, ["install app"], { ignoreRecommended: true });
  expect([solver.recommended().map(spell), solver.suggested().map(spell)]).toEqual([
    ["docs-1", "plugin-1"],
    ["theme-1"],
  ]);
  expect(solve({ available }, ["install app"]).solver.recommended({ excludeSelected: true })).toEqual([]);
});

it("follows a kept package's weak dependencies only with addAlreadyRecommended", () => {
  const system = { installed: [available[0]], available: available.slice(1) };
  expect(plan(system, [])).toBe("");
  expect(plan(system, [], { addAlreadyRecommended: true })).toBe("+docs-1 +plugin-1");
});

it("asks the namespace callback", () => {
  const pool = world({ available: ["app 1", "app-fi 1", "app-sv 1"] });
  for (const solvable of pool.solvables().slice(1)) {
    solvable.addDep(
      "solvable:supplements",
      pool.dep("app").rel("and", pool.dep("namespace:language").rel("namespace", solvable.name.slice(4))),
    );
  }
  pool.namespaceCallback = (namespace, argument) => namespace === "namespace:language" && argument.name === "fi";
  expect(plan(pool, ["install app"])).toBe("+app-1 +app-fi-1");
  pool.setNamespaceProviders("namespace:language", "sv");
  expect(plan(pool, ["install app"])).toBe("+app-1 +app-fi-1 +app-sv-1");
});

it("follows a package split with splitProvides", () => {
  const pool = world({ installed: ["tools 1; files: /usr/bin/odd"], available: ["tools 2", "tools-extra 2"] });
  pool
    .solvables()[2]
    .addDep(
      "solvable:supplements",
      pool.dep("namespace:splitprovides").rel("namespace", pool.parseDep("(tools with /usr/bin/odd)")),
    );
  expect(plan(pool, ["update *"])).toBe("-tools-1 +tools-2");
  expect(plan(pool, ["update *"], { splitProvides: true })).toBe("-tools-1 +tools-2 +tools-extra-2");
});
