import { mkdirSync, symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { joinInside, resolveInRoot } from "../index.js";
import { failureOf, scratch } from "../testing/scratch.js";

test.each([
  ["./pool//k/kettle_1:2+b1.deb", "/dest/pool/k/kettle_1:2+b1.deb"],
  ["a/../..b", "/dest/..b"],
  ["%2e%2e/a", "/dest/%2e%2e/a"],
])("joins %s", (path, joined) => expect(joinInside("/dest", path)).toBe(joined));

test.each([
  ["../dest/a", "leads out of this directory"],
  ["a/../..", "leads out of this directory"],
  ["/a", "is absolute"],
  ["C:/a", "is absolute"],
  ["..\\a", "holds a backslash or a control character"],
  ["", "names no file"],
  ["a/../", "names no file"],
])("refuses %j", async (path, why) => {
  expect(await failureOf(() => joinInside("/dest", path))).toBe(`UNSAFE_PATH: /dest: the path "${path}" ${why}`);
});

test("links stay inside the root", async () => {
  const root = scratch();
  mkdirSync(`${root}/var/lib`, { recursive: true });
  symlinkSync("/usr/share/db", `${root}/var/lib/absolute`);
  symlinkSync("../../../../etc", `${root}/var/lib/climbing`);
  symlinkSync("loop", `${root}/loop`);
  const paths = [
    "/var/lib/absolute/index",
    "var/lib/absolute/..",
    "var/lib/climbing/a",
    "../../x",
    "no/../var/lib/absolute",
  ];
  expect(paths.map((path) => resolveInRoot(root, path))).toEqual(
    ["usr/share/db/index", "usr/share", "etc/a", "x", "usr/share/db"].map((path) => `${root}/${path}`),
  );
  expect(await failureOf(() => resolveInRoot(root, "loop"))).toBe(
    `SYMLINK_LOOP: ${root}/loop: too many levels of symbolic links`,
  );
});
