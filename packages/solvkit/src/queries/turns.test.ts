import { expect, test } from "vitest";
import { Turns } from "./turns.js";

test("a list of many runs is sorted as a whole", async () => {
  const shuffled = Array.from({ length: 10_007 }, (_, at) => (at * 7919) % 10_007);
  expect(await new Turns().sorted(shuffled, (a, b) => a - b)).toEqual([...shuffled.keys()]);
});

test("other work gets a turn before long work ends", async () => {
  let hasRun = false;
  setImmediate(() => {
    hasRun = true;
  });
  const seen = await new Turns().map(Array.from({ length: 100 }), () => {
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, hasRun ? 0 : 1);
    return hasRun;
  });
  expect(seen.at(-1)).toBe(true);
});
