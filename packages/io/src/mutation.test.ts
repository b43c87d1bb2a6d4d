import { gunzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { detectCompression, gzipMembers, IoError, prepareUnpack, readAr, readTar, readUnpacked } from "./index.js";
import { arArchive } from "./testing/archives.js";
import { inPieces, joined, randomNumbers, SHORT, text } from "./testing/content.js";
import { SAMPLES } from "./testing/samples.js";

const ROUNDS = Number(process.env.SOLVKIT_FUZZ_ROUNDS ?? 150);

function* mutants(original: Uint8Array): Generator<Uint8Array> {
  const random = randomNumbers(original.length);
  for (let round = 0; round < ROUNDS; round++) {
    const copy = new Uint8Array(original);
    const at = random(copy.length);
    const kind = random(5);
    if (kind === 0) copy[at] ^= 1 << random(8);
    if (kind === 1) copy[at] = random(256);
    if (kind === 2) copy.fill(random(2) * 255, at, at + 1 + random(8));
    if (kind === 3) yield joined(copy.subarray(0, at), copy.subarray(at + 1 + random(16)));
    else if (kind === 4) yield joined(copy.subarray(0, at), copy.subarray(random(copy.length)));
    else yield copy;
  }
}

/** The result, or "refused". Anything but an IoError fails the test. */
async function outcome(work: () => string | Promise<string>): Promise<string> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof IoError) return "refused";
    throw error;
  }
}

test.each([
  "gzip",
  "xz",
  "xzBlocks",
  "xzSha256",
  "lzma",
  "zstd",
  "bzip2",
  "lz4",
  "zchunk",
  "zchunkDictionary",
] as const)(
  "mutated %s data is refused or read right, alike by the stream and the synchronous reader",
  async (name) => {
    const outcomes = new Set<string>();
    for (const mutant of mutants(SAMPLES[name])) {
      if (detectCompression(mutant) === "plain") continue;
      const streamed = await outcome(async () => text(await readUnpacked(inPieces(mutant, 61))));
      expect(await outcome(async () => text((await prepareUnpack(mutant))()))).toBe(streamed);
      if (streamed !== SHORT) outcomes.add(streamed);
    }
    // The lzma format has no checksum, so it cannot notice all damage.
    expect(name === "lzma" ? [...outcomes].filter((one) => one === "refused") : [...outcomes]).toEqual(["refused"]);
  },
);

test.each([
  ["lz4", gunzipSync(SAMPLES.lz4LongInGzip).subarray(0, 1500)],
  ["xz", SAMPLES.xzUnchecked],
])("mutated %s data without a checksum ends in a result or an IoError", async (_, sample) => {
  const outcomes = [];
  for (const mutant of mutants(sample)) outcomes.push(await outcome(async () => typeof (await readUnpacked(mutant))));
  expect(outcomes).toContain("refused");
});

test.each([
  ["pax", gunzipSync(SAMPLES.tarPax), readTar],
  ["GNU tar", gunzipSync(SAMPLES.tarGnu), readTar],
  ["ar", arArchive(["//", "a-rather-long-name/\n"], ["/0", "one"], ["#1/4", "nametwo"]), readAr],
])("a mutated %s archive ends in entries or an IoError", async (_, sample, read) => {
  const outcomes = new Set<string>();
  for (const mutant of mutants(sample)) {
    outcomes.add(
      await outcome(() => ([...read(mutant)].every(({ data }) => data instanceof Uint8Array) ? "read" : "odd")),
    );
  }
  expect([...outcomes].sort()).toEqual(["read", "refused"]);
});

test("each member of mutated gzip data is refused or read right", async () => {
  const outcomes = new Set<string>();
  for (const mutant of mutants(joined(SAMPLES.gzip, SAMPLES.gzip))) {
    outcomes.add(
      await outcome(
        () => [...gzipMembers(mutant)].map(({ data }) => text(data)).find((one) => one !== SHORT) ?? "read",
      ),
    );
  }
  expect([...outcomes].sort()).toEqual(["read", "refused"]);
});
