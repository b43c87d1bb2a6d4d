import { availableParallelism } from "node:os";
import { crc32 } from "node:zlib";
import { describe, expect, it } from "vitest";
import { stanza } from "../testing/repositories.js";
import { BUILT, file, network, refusal } from "../testing/workspace.js";
import { isSlowToUnpack } from "./unpack-ahead.js";

// The worker exists only as built JavaScript.
const { loadPool } = await import(/* @vite-ignore */ BUILT);

function variableLength(value: number): number[] {
  return value < 128 ? [value] : [(value & 127) | 128, ...variableLength(value >> 7)];
}

/** An xz file of stored chunks. */
function xz(text: string): Buffer {
  const summed = (bytes: Buffer) => Buffer.from(Uint32Array.of(crc32(bytes)).buffer);
  const padded = (bytes: Buffer) => Buffer.concat([bytes, Buffer.alloc(-bytes.length & 3)]);
  const chunks = (text.match(/.{1,60000}/gs) ?? []).flatMap((piece) => {
    const last = piece.length - 1;
    return [Buffer.of(1, last >> 8, last & 255), Buffer.from(piece)];
  });
  const [flags, header] = [Buffer.of(0, 0), Buffer.of(2, 0, 0x21, 1, 8, 0, 0, 0)];
  const block = Buffer.concat([header, summed(header), ...chunks, Buffer.of(0)]);
  const index = padded(Buffer.of(0, 1, ...variableLength(block.length), ...variableLength(text.length)));
  const footer = Buffer.of(index.length / 4, 0, 0, 0, 0, 0);
  const start = [Buffer.from("\xfd7zXZ\0", "latin1"), flags, summed(flags)];
  return Buffer.concat([...start, padded(block), index, summed(index), summed(footer), footer, Buffer.from("YZ")]);
}

const packages = (count: number) =>
  xz(Array.from({ length: count }, (_, at) => stanza(`p${at}`, "all", `X: ${"x".repeat(9000)}\n`)).join(""));

describe(`large xz files on ${availableParallelism() > 1 ? "a second" : "one"} core`, () => {
  it("reach their own repositories whole and in order", async () => {
    const repos = [file("a.xz", packages(1500)), file("b", stanza("b")), file("c.xz", packages(200))];
    const { pool } = await loadPool({ repos, cache: false, network });
    expect(repos.map(isSlowToUnpack)).toEqual([true, false, true]);
    expect(pool.repos.map((repo) => repo.size)).toEqual([1500, 1, 200]);
  });

  it("fail with the file's name when one is cut off", async () => {
    const path = file("a.xz", packages(300).subarray(0, -100_000));
    expect(await refusal(loadPool({ repos: [path], cache: false }), path)).toMatch(/^TRUNCATED_DATA: : /);
  });
});
