import { expect, it } from "vitest";
import { plan, solve, spell } from "../testing/world.js";

const installed = [
  "app 1; requires: lib, shared; recommends: docs",
  "lib 1",
  "docs 1",
  "shared 1",
  "tool 1; requires: shared",
  "plugin 1; supplements: app",
];

it("erases what only the erased package needed", () => {
  const { solver } = solve({ installed }, ["erase app [cleanDeps]"]);
  expect(solver.transaction().steps().map(spell)).toEqual(["app-1", "lib-1", "docs-1", "plugin-1"]);
  expect(solver.cleanDeps().map(spell)).toEqual(["lib-1", "docs-1", "plugin-1"]);
});

it("keeps what the user installed", () => {
  expect(plan({ installed }, ["erase app [cleanDeps]", "userInstalled lib"])).toBe("-app-1 -docs-1 -plugin-1");
});

it("erases what an update no longer needs, and keeps the rest", () => {
  expect(plan({ installed, available: ["app 2; requires: lib"] }, ["update app [cleanDeps]"])).toBe(
    "-app-1 -docs-1 +app-2",
  );
});

it("does not erase a cycle that nothing else needs when everything is updated", () => {
  expect(plan({ installed: ["a 1; requires: b", "b 1; requires: a"] }, ["update * [cleanDeps]"])).toBe("");
});

it("lists the unneeded packages, and the topmost of them", () => {
  const { solver } = solve({ installed }, ["userInstalled tool"]);
  expect(solver.unneeded().map(spell)).toEqual(["app-1", "lib-1", "docs-1", "plugin-1"]);
  expect(solver.unneeded({ topmost: true }).map(spell)).toEqual(["app-1"]);
});

it("carries the user's packages over to their replacements", () => {
  const { solver } = solve({ installed: ["a 1"], available: ["a 2", "b 1; requires: c", "c 1", "d 1"] }, [
    "userInstalled a",
    "update a",
    "install b",
    "install d [notByUser]",
  ]);
  expect(solver.userInstalled().map(spell)).toEqual(["a-2", "b-1"]);
});

it("keeps what a condition that holds calls for, in whatever order it is reached", () => {
  const system = {
    installed: ["gui 1", "theme 1", "desk 1; requires: gui", "app 1; requires: (theme if gui)"],
    available: ["other 1; requires: theme"],
  };
  expect(solve(system, ["userInstalled desk", "userInstalled app"]).solver.unneeded()).toEqual([]);
  expect(solve(system, ["userInstalled desk", "userInstalled other"]).solver.unneeded().map(spell)).toEqual([
    "theme-1",
    "app-1",
  ]);
});
