import { expect, test } from "vitest";
import { ExpansionLimit } from "./size-limit.js";

const MIB = 2 ** 20;

function mebibytesAccepted(byte: number, packedSize: number, ratio?: number): number {
  const [limit, chunk] = [new ExpansionLimit(ratio), Buffer.alloc(MIB, byte)];
  for (let count = 0; count < 1000; count++) {
    try {
      limit.add(chunk, packedSize);
    } catch {
      return count;
    }
  }
  return Infinity;
}

test("text may unpack to 64 MiB plus a multiple of its packed size, and zeros to any size", () => {
  expect([mebibytesAccepted(10, 100), mebibytesAccepted(32, MIB), mebibytesAccepted(10, MIB, 2)]).toEqual([
    64, 564, 66,
  ]);
  expect([mebibytesAccepted(0, 100), mebibytesAccepted(10, 100, Infinity)]).toEqual([Infinity, Infinity]);
});
