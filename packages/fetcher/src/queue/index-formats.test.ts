import { expect, it } from "vitest";
import { parseIndex } from "./index-formats.js";
import { parseListing } from "./listing.js";

const hex = (length: number) => "a".repeat(length);
const read = (text: string, file: string) => parseIndex(text, file).map(([path, sum]) => `${sum.type} ${path}`);

it("tells a checksum's algorithm from its length, and reads names as sha1sum writes them", () => {
  const text = `# note\n\n${hex(40)}\n${hex(32)}  two words\n${hex(40)} *binary\n${hex(56)}\t./sub/a
${hex(64).toUpperCase()}  *star\n${hex(96)} b\n${hex(128)} c\n${hex(40)}  ../outside`;
  expect(read(text, "dir/CHECKSUMS")).toEqual([
    "md5 two words",
    "sha1 binary",
    "sha224 sub/a",
    "sha256 *star",
    "sha384 b",
    "sha512 c",
  ]);
});

it("reads only the HASH lines of a content file, and nothing of a file with another name", () => {
  const text = `LABEL Caf\ufffd\nMETA SHA1 ${hex(40)} packages\nHASH SHA256 ${hex(64)}  boot/a\nHASH SHA1 ${hex(40)} a/../../b`;
  expect([read(text, "content"), read(text, "README")]).toEqual([["sha256 boot/a"], []]);
});

it.each([
  ["SHA1SUMS", "\nabc file", 'SHA1SUMS:2: "abc" is no MD5, SHA-1 or SHA-2 digest'],
  ["SHA1SUMS", `${hex(40)} caf\ufffd`, "SHA1SUMS:1: the name is not UTF-8"],
  ["content", "HASH SHA1 file", "content:1: HASH needs an algorithm, a digest and a path"],
  ["content", "HASH CRC 00 file", /^content:1: .*CRC/],
])("names the place of a fault in %s: %j", (file, text, message) => {
  expect(() => parseIndex(text, file)).toThrow(message);
});

it("reads a listing, and refuses one with paths or an HTML page", () => {
  expect(parseListing("a b\n\n./sub/\na b\n", "list")).toEqual([
    { name: "a b", type: "file" },
    { name: "sub", type: "directory" },
  ]);
  expect(() => parseListing("a\nb/../../c", "list")).toThrow(
    'list:2: "b/../../c" is a path, not a name in this directory',
  );
  expect(() => parseListing("<!DOCTYPE html>", "list")).toThrow("list:1: this is an HTML page, not a listing");
});
