import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { removeStaleOutputs } from "./stale-outputs.js";
import { folderWith } from "./testing/folder.js";

test("only the bundle and the outputs of present sources stay", () => {
  const sources = ["src/a.ts", "src/a.test.ts", "src/sub/b.js", "src/testing/c.ts"];
  const current = ["dist/a.js", "dist/a.d.ts", "dist/sub/b.js", "dist/bundle/main.cjs"];
  const stale = ["dist/a.test.js", "dist/sub/gone.d.ts", "dist/gone/d.js", "dist/testing/c.js", "dist/a.js.map"];
  const root = folderWith(Object.fromEntries([...sources, ...current, ...stale].map((path) => [path, ""])));
  removeStaleOutputs(root);
  expect(readdirSync(join(root, "dist"), { recursive: true }).sort()).toEqual([
    "a.d.ts",
    "a.js",
    "bundle",
    "bundle/main.cjs",
    "sub",
    "sub/b.js",
  ]);
});
