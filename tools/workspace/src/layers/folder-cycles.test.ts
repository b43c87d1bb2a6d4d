import { expect, test } from "vitest";
import { findFolderCycles } from "./folder-cycles.js";

function cyclesOf(...imports: string[]) {
  const pairs = imports.map((text) => text.split(" > "));
  return findFolderCycles(pairs.map(([from, to]) => ({ from: `src/${from}.ts`, to: `src/${to}.js`, line: 1 })));
}

test("an entry point and a shared file, both directly in src, make no cycle", () => {
  expect(cyclesOf("index > a/x", "index > b/x", "a/x > b/x", "a/x > errors", "b/x > errors")).toEqual([]);
});

test("a folder and the files beside it may import each other", () => {
  expect(cyclesOf("table > a/x", "a/y > table", "a/x > a/y", "a/y > a/x")).toEqual([]);
});

test("a cycle is found when it leads through a file beside the folders", () => {
  expect(cyclesOf("a/x > hub", "hub > b/x", "b/y > a/y", "b/y > c/x")).toEqual([
    `src/: the folders a/, b/ import each other, for example
  src/a/x.ts:1 imports hub.js
  src/hub.ts:1 imports b/x.js
  src/b/y.ts:1 imports a/y.js`,
  ]);
});

test("folders are compared with their siblings at every depth, and a group is reported once", () => {
  expect(cyclesOf("k/a/x > k/b/deep/x", "k/b/x > k/c/x", "k/c/x > k/a/x", "k/c/y > k/b/y")).toEqual([
    `src/k/: the folders a/, b/, c/ import each other, for example
  src/k/b/x.ts:1 imports c/x.js
  src/k/c/y.ts:1 imports b/y.js`,
  ]);
});
