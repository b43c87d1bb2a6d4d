import { expect, test } from "vitest";
import { readAr } from "../index.js";
import { arArchive } from "../testing/archives.js";
import { bytes, joined } from "../testing/content.js";
import { failureOf } from "../testing/scratch.js";

test("reads plain, GNU and BSD names, and leaves out the tables", () => {
  const archive = arArchive(
    ["/", "symbols"],
    ["//", "first-long-name.o/\nsecond-long-name.o/\n"],
    ["debian-binary", "2.0\n"],
    ["odd/", "x"],
    ["/19", "gnu"],
    ["#1/8", "a name\0\0bsd"],
  );
  expect([...readAr(archive)]).toEqual(
    [
      ["debian-binary", "2.0\n"],
      ["odd", "x"],
      ["second-long-name.o", "gnu"],
      ["a name", "bsd"],
    ].map(([name, content]) => ({ name, mode: 0o644, mtime: 1e9, data: bytes(content) })),
  );
});

test("gives the first member from the start of a file", () => {
  const [first] = readAr(arArchive(["control", "ab"], ["data", "cdef"]).subarray(0, -3));
  expect(first.data).toEqual(bytes("ab"));
});

test.each([
  [bytes("<html>"), "DAMAGED_DATA: a.deb: is not an ar archive"],
  [arArchive(["a", "abcd"]).subarray(0, 30), "TRUNCATED_DATA: a.deb: the ar data is cut off"],
  [arArchive(["a", "abcd"]).subarray(0, -1), "TRUNCATED_DATA: a.deb: the ar data is cut off"],
  [joined(arArchive(), new Uint8Array(60)), "DAMAGED_DATA: a.deb: the ar data is damaged (bad header at byte 8)"],
  [arArchive(["/5", "ab"]), "DAMAGED_DATA: a.deb: the ar data is damaged (bad header at byte 8)"],
])("refuses bad archive %#", async (archive, failure) => {
  expect(await failureOf(() => [...readAr(archive, { name: "a.deb" })])).toBe(failure);
});
