import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { buildStamp } from "./build-stamp.js";

test("the stamp follows sources and built files, and not dependencies", () => {
  const root = mkdtempSync(join(tmpdir(), "stamp-"));
  onTestFinished(() => rmSync(root, { recursive: true }));
  for (const folder of ["src", "dist", "node_modules"])
    mkdirSync(join(root, "packages/a", folder), { recursive: true });
  const changes = (change: () => void) => {
    const before = buildStamp(root);
    change();
    return buildStamp(root) !== before;
  };
  expect([
    changes(() => writeFileSync(join(root, "packages/a/src/a.ts"), "1")),
    changes(() => writeFileSync(join(root, "packages/a/src/a.ts"), "12")),
    changes(() => writeFileSync(join(root, "packages/a/dist/a.js"), "12")),
    changes(() => rmSync(join(root, "packages/a/dist"), { recursive: true })),
    changes(() => writeFileSync(join(root, "packages/a/node_modules/b.js"), "1")),
  ]).toEqual([true, true, true, true, false]);
});
