import { spawnSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { assemble } from "../../wasm/assemble.js";
import { bytes, joined, noise, randomNumbers, SHORT } from "../testing/content.js";
import { readUnpacked } from "../unpack/open-unpacked.js";
import { LZMA_CODE } from "./lzma-code.js";
import { WasmLzmaDecoder } from "./wasm-lzma-decoder.js";

const random = randomNumbers(1);
const words = () => bytes(Array.from({ length: 9000 }, () => SHORT.substr(random(800), random(30))).join(""));
/** Matches near and far, a run of one byte, and a stretch that is stored as it is. */
const CONTENT = joined(words(), noise(150_000), words(), new Uint8Array(5000), words());
const packed = (...options: string[]) => spawnSync("xz", options, { input: CONTENT }).stdout;

test("the stored code is that of its source, and loads", async () => {
  expect(LZMA_CODE).toBe(await assemble());
  expect(WasmLzmaDecoder.create(4096)).toBeInstanceOf(WasmLzmaDecoder);
});

describe.skipIf(spawnSync("xz", ["--version"]).status !== 0)("a large file from xz", () => {
  test.each([
    "-6",
    "--lzma2=dict=4KiB",
    "--lzma2=dict=64KiB,lc=0,lp=4,pb=4",
    "--lzma2=dict=12KiB,lc=4,lp=0,pb=0",
    "--block-size=100000",
  ])("is unpacked whole with %s", async (option) => {
    expect(Buffer.compare(await readUnpacked(packed(option)), CONTENT)).toBe(0);
  });

  test("is refused when a byte is wrong", async () => {
    const whole = packed("--lzma2=dict=64KiB");
    for (let round = 0; round < 40; round++) {
      const spoilt = Uint8Array.from(whole);
      spoilt[30 + random(whole.length - 30)] ^= 1 + random(255);
      await expect(readUnpacked(spoilt)).rejects.toMatchObject({ name: "IoError" });
    }
  });
});
