import { symlinkSync, utimesSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { PathInfo, PathName } from "../index.js";
import { scratch } from "../testing/scratch.js";

test("is a snapshot that keeps a failure", () => {
  const path = `${scratch()}/file`;
  const missing = new PathInfo(new PathName(path));
  writeFileSync(path, "abc", { mode: 0o600 });
  utimesSync(path, 1, 2);
  expect(missing).toMatchObject({ exists: false, type: undefined, size: 0, error: { code: "FILE_NOT_FOUND" } });
  const info = missing.again();
  expect(info).toMatchObject({
    exists: true,
    error: undefined,
    type: "file",
    size: 3,
    mode: 0o600,
    links: 1,
    owner: process.getuid?.(),
    mtime: new Date(2000),
    access: { read: true, write: true, execute: false },
  });
  expect([info.hasMode(0o400), info.hasMode(0o640)]).toEqual([true, false]);
});

test("describes a link or its target", () => {
  const link = `${scratch()}/link`;
  symlinkSync(".", link);
  expect([new PathInfo(link).type, new PathInfo(link, { method: "lstat" }).again().type]).toEqual([
    "directory",
    "symlink",
  ]);
});
