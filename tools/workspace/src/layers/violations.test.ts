import { expect, test } from "vitest";
import { folderWith } from "../testing/folder.js";
import { findViolations } from "./violations.js";

function manifest(folder: string, ...dependencies: string[]) {
  return JSON.stringify({
    name: `@solvkit/${folder}`,
    exports: { ".": "./index.js", "./internal": "./internal.js" },
    dependencies: Object.fromEntries(dependencies.map((name) => [`@solvkit/${name}`, "workspace:*"])),
  });
}

function violationsWith(files: Record<string, string>) {
  const all = {
    "packages/core/package.json": manifest("core"),
    "packages/io/package.json": manifest("io"),
    "packages/readers/package.json": manifest("readers", "core", "io"),
    "tools/bench/package.json": manifest("bench", "core"),
    ...files,
  };
  return findViolations(folderWith(all));
}

test("imports down the layers pass, as does Node.js in entry points and tests", () => {
  expect(
    violationsWith({
      "packages/readers/src/a.ts": 'import "@solvkit/core/internal";\n// import "node:fs"\nconst text = "process";',
      "packages/readers/src/b.ts": "const x = { process: 1 }; x.process; function f(global: number) { return global; }",
      "packages/readers/src/node/a.ts": 'import "@solvkit/io"; import "node:fs"; import "../a.js"; process.cwd();',
      "packages/readers/src/a.test.ts": 'import "vitest"; import "node:fs"; Buffer.from("");',
      "tools/bench/src/a.ts": 'import "@solvkit/core";',
    }),
  ).toEqual([]);
});

test.each([
  'import { a } from "@solvkit/readers";',
  'import type { A } from "@solvkit/readers";',
  'export * from "@solvkit/readers";',
  'await import("@solvkit/readers");',
  'type A = import("@solvkit/readers").A;',
])("an import up the layers fails: %s", (line) => {
  expect(violationsWith({ "packages/core/src/a.ts": `\n${line}` })).toEqual([
    'packages/core/src/a.ts:2: "@solvkit/readers" goes against the layers',
  ]);
});

test("a dependency within a layer and a package outside the table fail", () => {
  expect(
    violationsWith({
      "packages/io/package.json": manifest("io", "core"),
      "packages/extra/package.json": manifest("extra"),
    }),
  ).toEqual(["packages/extra: has no layer", 'packages/io/package.json: "@solvkit/core" goes against the layers']);
});

test("packages are reached only through declared dependencies and their exports", () => {
  expect(
    violationsWith({
      "packages/readers/src/a.ts": 'import "@solvkit/core/dist/x.js";\nimport "../../core/src/x.js";\nimport "yaml";',
      "tools/bench/src/a.ts": 'import "@solvkit/core/internal";',
    }),
  ).toEqual([
    'packages/readers/src/a.ts:1: "@solvkit/core/dist/x.js" is not among the exports of @solvkit/core',
    'packages/readers/src/a.ts:2: "../../core/src/x.js" leaves the package',
    'packages/readers/src/a.ts:3: "yaml" is missing from package.json',
    'tools/bench/src/a.ts:1: "@solvkit/core/internal" is not public API',
  ]);
});

test.each([
  ['import "node:fs";', '"node:fs"'],
  ['import "path";', '"path"'],
  ['import "@solvkit/io";', '"@solvkit/io"'],
  ['import "./node/files.js";', '"./node/files.js"'],
  ['Buffer.from("");', "Buffer"],
  ["globalThis.process.exit();", "process"],
])("a parser may not use Node.js: %s", (line, culprit) => {
  expect(violationsWith({ "packages/readers/src/a.ts": line })).toEqual([
    `packages/readers/src/a.ts:1: ${culprit} needs Node.js, but this file must run in a browser`,
  ]);
});

test("a package that imports another's internals must depend on its exact version", () => {
  expect(
    violationsWith({
      "packages/readers/package.json": manifest("readers", "core").replace("workspace:*", "workspace:^"),
      "packages/readers/src/a.ts": 'import "@solvkit/core";\nimport "@solvkit/core/internal";',
      "packages/readers/src/a.test.ts": 'import "@solvkit/core/internal";',
    }),
  ).toEqual([
    'packages/readers/src/a.ts:2: "@solvkit/core/internal" needs "@solvkit/core": "workspace:*" in package.json',
  ]);
});

test("only the homes, tests and tools may compare with a name", () => {
  const files = [
    "core/src/dialects/deb.ts",
    "core/src/deps/a.ts",
    "core/src/deps/a.test.ts",
    "readers/src/deb/a.ts",
    "readers/src/common/a.ts",
    "../tools/bench/src/a.ts",
  ];
  expect(violationsWith(Object.fromEntries(files.map((file) => [`packages/${file}`, 'dist === "deb";'])))).toEqual([
    'packages/core/src/deps/a.ts:1: singles out "deb"; ask an exhaustive table instead',
    'packages/readers/src/common/a.ts:1: singles out "deb"; ask an exhaustive table instead',
  ]);
});

test.each([
  ['import { y } from "../a/y.js";', true],
  ['export * from "../a/y.js";', true],
  ['await import("../a/y.js");', true],
  ['import type { Y } from "../a/y.js";', false],
  ['export type { Y } from "../a/y.js";', false],
  ['type Y = import("../a/y.js").Y;', false],
])("whether %s closes a cycle of folders: %s", (line, closes) => {
  const cycle = `packages/core/src/: the folders a/, b/ import each other, for example
  packages/core/src/a/x.ts:1 imports b/x.js
  packages/core/src/b/x.ts:1 imports a/y.js`;
  const files = { "packages/core/src/a/x.ts": 'import "../b/x.js";', "packages/core/src/b/x.ts": line };
  expect(violationsWith(files)).toEqual(closes ? [cycle] : []);
});

test("a browser-safe folder of a package for Node.js is open to browser code, and held to its rules", () => {
  expect(
    violationsWith({
      "packages/io/package.json": manifest("io").replace('"./internal"', '"./internal/openpgp"'),
      "packages/io/src/openpgp/a.ts": 'import "./b.js";\nimport "../files.js";',
      "packages/readers/src/a.ts": 'import "@solvkit/io/internal/openpgp";',
    }),
  ).toEqual(['packages/io/src/openpgp/a.ts:2: "../files.js" needs Node.js, but this file must run in a browser']);
});
