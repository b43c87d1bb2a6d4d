import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { parseLockfile } from "./read.js";

// Users keep lock files for years. Never change this one: add another for a new version.
const VERSION_1 = readFileSync(new URL("../testing/version-1.lock.json", import.meta.url), "utf8");

test.each([
  ["as written", Buffer.from(VERSION_1)],
  ["with a byte-order mark and CRLF", Buffer.from(`\ufeff${VERSION_1.replaceAll("\n", "\r\n")}`)],
  ["in UTF-16", Buffer.from(`\ufeff${VERSION_1}`, "utf16le")],
  ["in big-endian UTF-16", Buffer.from(`\ufeff${VERSION_1}`, "utf16le").swap16()],
])("a version 1 lock file opens %s", (_, bytes) => {
  expect(parseLockfile(bytes)).toEqual(JSON.parse(VERSION_1));
});

test("fields of later releases are let through", () => {
  const text = VERSION_1.replace('"dist"', '"note": 1, "dist"');
  expect(parseLockfile(Buffer.from(text))).toEqual(JSON.parse(text));
});

test.each([
  ["", "x: is empty"],
  ["<html>", "x: is not a lock file: it is not a JSON object"],
  ["{}", 'x: is not a lock file: it has no number "lockfileVersion"'],
  ['{"lockfileVersion": 3, "packages": {}}', "x: is the lock file of another tool"],
  ['{"lockfileVersion": 3}', "x: has format version 3, but this solvkit reads only versions 1 and 2"],
  [VERSION_1.replace(/"[^"]*\.deb"/, '"./a.deb"'), 'x: "architectures.amd64.packages[0].url" must be a URL'],
  [VERSION_1.slice(0, 400), "x: is cut off"],
  [
    VERSION_1.replace('  "dist"', '<<<<<<< ours\n  "dist"'),
    "x:3: has a merge conflict; take either side and lock again",
  ],
  [VERSION_1.replace('"deb",', '"deb"'), "x:4: is not valid JSON: "],
  [VERSION_1.replace('"size": 2048', '"size": -1'), 'x: "architectures.amd64.packages[0].size" must be a whole number'],
  [VERSION_1.replace(/"checksum": "sha256:4+",/, ""), 'x: "architectures.amd64.packages[1].checksum" is missing'],
  [VERSION_1.replace('"native"', '"mine"'), 'x: "policy" must be one of native, libsolv'],
])("a bad lock file is refused with the place and the cause (%#)", (text, message) => {
  expect(() => parseLockfile(Buffer.from(text), "x")).toThrow(message);
});
