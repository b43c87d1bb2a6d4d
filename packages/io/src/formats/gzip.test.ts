import { gunzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { gzip, gzipMembers, gzipSync, readUnpacked } from "../index.js";
import { bytes, joined, noise, SHORT, text } from "../testing/content.js";
import { failureOf } from "../testing/scratch.js";

test("packs to the same bytes either way", async () => {
  expect(await gzip(SHORT)).toEqual(gzipSync(SHORT));
  expect(text(gunzipSync(gzipSync(SHORT, { level: 1 })))).toBe(SHORT);
});

test("streams data whose packed form spans several chunks", async () => {
  const data = noise(1_500_000);
  expect(Buffer.compare(await readUnpacked(gzipSync(data)), data)).toBe(0);
});

test("splits members and keeps their raw bytes, whatever their headers hold", () => {
  const plain = gzipSync("index");
  const named = joined(
    Uint8Array.of(0x1f, 0x8b, 8, 28, 0, 0, 0, 0, 0, 3, 2, 0),
    bytes("xyname\0note\0"),
    plain.subarray(10),
  );
  expect([...gzipMembers(joined(gzipSync("signature"), gzipSync(""), named))]).toEqual([
    { raw: gzipSync("signature"), data: bytes("signature") },
    { raw: gzipSync(""), data: bytes("") },
    { raw: named, data: bytes("index") },
  ]);
});

test("refuses a member that is cut off, altered or past the limit", async () => {
  const member = gzipSync("signature");
  const split = (data: Uint8Array) => failureOf(() => [...gzipMembers(data, { name: "a.apk", maxSize: 12 })]);
  expect(await split(member.subarray(0, -1))).toBe("TRUNCATED_DATA: a.apk: the gzip data is cut off");
  expect(await split(member.with(-5, 0))).toBe("DAMAGED_DATA: a.apk: the gzip data is damaged (incorrect data check)");
  expect(await split(joined(member, member))).toBe(
    "SIZE_LIMIT: a.apk: the content is larger than the limit of 12 bytes",
  );
});
