import { mkdirSync, readdirSync } from "node:fs";
import { basename } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { folderWith } from "../testing/repositories.js";
import { packageFolder } from "./leftovers.js";

test("the package folder of a killed commit is removed by the next, and that of a running one stays", async () => {
  const temporary = folderWith();
  vi.stubEnv("TMPDIR", temporary);
  onTestFinished(() => void vi.unstubAllEnvs());
  const running = await packageFolder();
  mkdirSync(running.replace(/-\d+(-\w+)$/, "-99999999$1"));
  const next = await packageFolder();
  expect(readdirSync(temporary).sort()).toEqual([basename(running), basename(next)].sort());
});
