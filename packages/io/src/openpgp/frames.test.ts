import { expect, test } from "vitest";
import { framePackets } from "./frames.js";

const framesOf = (bytes: number[]) =>
  framePackets(Uint8Array.from(bytes), (fault, start) => new Error(`${fault} at ${start}`));

test.each([
  [[0x98, 3], 3],
  [[0x99, 1, 2], 258],
  [[0x9a, 0, 0, 1, 2], 258],
  [[0xc6, 191], 191],
  [[0xc6, 192, 0], 192],
  [[0xc6, 223, 255], 8383],
  [[0xc6, 255, 0, 0, 1, 2], 258],
])("the header %j states %i bytes", (header, length) => {
  const end = header.length + length;
  expect(framesOf([...header, ...Array(length).fill(0), 0x8b, 1, 2])).toEqual([
    { tag: 6, start: 0, bodyStart: header.length, end, isOpenEnded: false },
    { tag: 2, start: end, bodyStart: end + 1, end: end + 3, isOpenEnded: true },
  ]);
});

test.each([
  [[0x99, 1], "cut off"],
  [[0xc6, 255, 255, 255, 255, 255, 0], "cut off"],
  [[0x41, 0], "no packet"],
  [[0x80, 0], "no packet"],
  [[0xcb, 224, 0], "in parts"],
])("%j after a whole packet is %s", (bytes, fault) => {
  expect(() => framesOf([0xc6, 0, ...bytes])).toThrow(`${fault} at 2`);
});
