import { createHash } from "node:crypto";
import { closeSync, openSync, readSync, utimesSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { Chksum } from "./index.js";
import { bytes, noise } from "./testing/content.js";
import { failureOf, scratch } from "./testing/scratch.js";

const digest = (type: string, data: string | Uint8Array) => createHash(type).update(data).digest("hex");

test.each(["md5", "sha1", "sha224", "sha256", "sha384", "sha512"])("%s goes from open to finished", (type) => {
  const chksum = new Chksum(type).add("té").add(bytes("a"));
  const hex = digest(type, "téa");
  expect(`${chksum}`).toBe(`${type}:unfinished`);
  expect([chksum.hex(), chksum.typestr(), JSON.stringify(chksum)]).toEqual([hex, type, `"${type}:${hex}"`]);
  const same = [Chksum.fromBin(type, chksum.raw()), new Chksum(type, hex.toUpperCase()), Chksum.parse(`${chksum}`)];
  expect([...same, new Chksum(type)].map((other) => other.equals(chksum))).toEqual([true, true, true, false]);
});

test("knows the spellings of metadata", () => {
  const names = ["sha", "SHA-256", "MD5Sum", "repokey:type:sha512", "crc32", "constructor"];
  expect(names.map(Chksum.parseType)).toEqual(["sha1", "sha256", "md5", "sha512", undefined, undefined]);
});

test.each([
  [() => new Chksum("crc"), '"crc" is not a checksum type (md5, sha1, sha224, sha256, sha384, sha512)'],
  [() => new Chksum("md5", "abc"), '"abc" is not a md5 checksum (32 hexadecimal digits)'],
  [() => new Chksum("md5", "0".repeat(32)).add("x"), "nothing can be added to a finished checksum"],
  [() => Chksum.parse("abc"), '"abc" is not of the form type:hex'],
])("refuses misuse %#", async (work, message) => {
  expect(await failureOf(work)).toBe(`INVALID_CHECKSUM: ${message}`);
});

test("hashes a path, or the rest of a descriptor", async () => {
  const path = `${scratch()}/file`;
  const data = noise(2_700_000);
  writeFileSync(path, data);
  expect((await Chksum.ofFile("sha1", path)).hex()).toBe(digest("sha1", data));
  expect(new Chksum("sha1").addFile(path).hex()).toBe(digest("sha1", data));
  const fd = openSync(path, "r");
  readSync(fd, new Uint8Array(3));
  expect(new Chksum("sha1").addFile(fd).hex()).toBe(digest("sha1", data.subarray(3)));
  expect(new Chksum("sha1").addFstat(fd).equals(new Chksum("sha1").addStat(path))).toBe(true);
  closeSync(fd);
});

test("a fingerprint is of zeros for a missing file, and changes within a second", () => {
  const path = `${scratch()}/file`;
  const fingerprint = () => new Chksum("md5").addStat(path).hex();
  expect(fingerprint()).toBe(digest("md5", new Uint8Array(32)));
  writeFileSync(path, "");
  utimesSync(path, 5, 5.25);
  const before = fingerprint();
  utimesSync(path, 5, 5.5);
  expect(fingerprint()).not.toBe(before);
});
