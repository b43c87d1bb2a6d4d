import { expect, test } from "vitest";
import { gzipSync, isTar, openUnpacked, readTar, readUnpacked, streamTar, type TarEntry } from "../index.js";
import { tarEntry } from "../testing/archives.js";
import { bytes, inPieces, joined, SHORT, text } from "../testing/content.js";
import { SAMPLES } from "../testing/samples.js";
import { failureOf } from "../testing/scratch.js";

const brief = (entry: TarEntry) => [entry.type, entry.name, entry.linkName || text(entry.data)];
const list = (archive: Uint8Array) => [...readTar(archive, { name: "a.tar" })].map(brief);
async function listStream(entries: AsyncIterable<TarEntry>) {
  const all = [];
  for await (const entry of entries) all.push(brief(entry));
  return all;
}

test.each(["tarUstar", "tarGnu", "tarPax"] as const)("reads long names and links in %s", async (name) => {
  const archive = await readUnpacked(SAMPLES[name]);
  const expected = [
    ["directory", `${"d".repeat(70)}/`, ""],
    ["file", `${"d".repeat(70)}/${"f".repeat(60)}`, "deep\n"],
    ["directory", "docs/", ""],
    ["file", "docs/é.txt", "hello\n"],
    ["symlink", "link", "docs/é.txt"],
    ["hardlink", "same", "docs/é.txt"],
  ];
  expect(isTar(archive)).toBe(true);
  expect(list(archive)).toEqual(expected);
  expect(await listStream(streamTar(inPieces(archive, 100)))).toEqual(expected);
  expect([...readTar(archive)][1]).toMatchObject({ size: 5, mode: 0o644, mtime: 1e9 });
});

test("needs no end marker, and reads on past one", () => {
  expect(list(joined(tarEntry("a", "1"), new Uint8Array(1024), tarEntry("b", "2")))).toEqual([
    ["file", "a", "1"],
    ["file", "b", "2"],
  ]);
});

test("applies a pax header to one entry and a global one to all", () => {
  const archive = joined(
    tarEntry("g", "11 who=all\n", { flag: "g" }),
    tarEntry("x", "10 size=3\n", { flag: "x" }),
    tarEntry("a", "abc", { size: "0" }),
    tarEntry("b", "d"),
  );
  expect([...readTar(archive)].map((entry) => [text(entry.data), Object.fromEntries(entry.pax)])).toEqual([
    ["abc", { who: "all", size: "3" }],
    ["d", { who: "all" }],
  ]);
});

test("reads binary sizes, Latin-1 names and long link targets", () => {
  const archive = joined(
    tarEntry("caf\xe9", "ab", { size: `\x80${"\0".repeat(10)}\x02` }),
    tarEntry("long", "t".repeat(200), { flag: "K" }),
    tarEntry("link", "", { flag: "2" }),
  );
  expect(list(archive)).toEqual([
    ["file", "café", "ab"],
    ["symlink", "link", "t".repeat(200)],
  ]);
});

test("limits only the entries that pass the filter", async () => {
  const archive = joined(tarEntry("big", SHORT), tarEntry("small", "x"));
  const entries = streamTar(inPieces(archive, 64), { filter: ({ name }) => name === "small", maxEntrySize: 10 });
  expect(await listStream(entries)).toEqual([["file", "small", "x"]]);
  expect(await failureOf(() => [...readTar(archive, { maxEntrySize: 10 })])).toMatch(/^SIZE_LIMIT/);
});

test.each([
  [tarEntry("a", "abc").subarray(0, 300), "TRUNCATED_DATA: a.tar: the tar data is cut off"],
  [tarEntry("a", "abc").subarray(0, 514), "TRUNCATED_DATA: a.tar: the tar data is cut off"],
  [tarEntry("a", "name", { flag: "L" }), "TRUNCATED_DATA: a.tar: the tar data is cut off"],
  [bytes(SHORT), "DAMAGED_DATA: a.tar: is not a tar archive"],
  [joined(tarEntry("a", ""), bytes(SHORT)), "DAMAGED_DATA: a.tar: the tar data is damaged (bad header at byte 512)"],
  [tarEntry("a", "", { size: "12x" }), "DAMAGED_DATA: a.tar: the tar data is damaged (bad header at byte 0)"],
  [tarEntry("a", "0 a=b\n", { flag: "x" }), "DAMAGED_DATA: a.tar: the tar data is damaged (bad header at byte 0)"],
])("refuses bad archive %#", async (archive, failure) => {
  expect(await failureOf(() => list(archive))).toBe(failure);
});

test("notices damage to the compression that lies after the end marker", async () => {
  const packed = gzipSync(joined(tarEntry("a", "1"), new Uint8Array(1024))).subarray(0, -2);
  expect(await failureOf(async () => listStream(streamTar(await openUnpacked(packed))))).toBe(
    "TRUNCATED_DATA: the gzip data is cut off",
  );
});

test("refuses a sparse member under its true name, and passes over one that is not wanted", () => {
  const inPax = joined(
    tarEntry("x", "22 GNU.sparse.major=1\n24 GNU.sparse.name=hole\n", { flag: "x" }),
    tarEntry("GNUSparseFile.0/hole", "1\n0\n0\n"),
  );
  // A byte of the header says that a block with more holes follows; another keeps the checksum right.
  const old = tarEntry("hole", "", { flag: "S" }).with(482, 1).with(263, 0x2f);
  for (const sparse of [inPax, joined(old, new Uint8Array(512).fill(0x30, 0, 24))]) {
    const archive = joined(sparse, tarEntry("next", "2"));
    expect(() => list(archive)).toThrow('a.tar: the sparse tar member "hole" is not supported');
    expect([...readTar(archive, { filter: ({ name }) => name !== "hole" })].map(brief)).toEqual([
      ["file", "next", "2"],
    ]);
  }
});
