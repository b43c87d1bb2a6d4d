import fc from "fast-check";
import { expect, it } from "vitest";
import { encodeFrame, FrameDecoder } from "../plugin.js";

const decode = (text: string, maxSize?: number) => new FrameDecoder({ maxSize }).push(Buffer.from(text));

it("writes the length in bytes first, then the escaped headers by key", () => {
  const headers = [
    ["z", "1:2\n"],
    ["a:b", "\\\r"],
    ["z", "0"],
    ["content-length", "9"],
  ] as const;
  expect(Buffer.from(encodeFrame({ command: "HELLO", headers, body: "é" })).toString()).toBe(
    "HELLO\ncontent-length:2\na\\cb:\\\\\\r\nz:1:2\\n\nz:0\n\né\0",
  );
});

it("reads frames without a length, with untrimmed headers and line feeds between them", () => {
  expect(decode("ONE\n k : v\\c:\n\nbody\n\n\0\nTWO\n\n\0TH")).toEqual([
    { command: "ONE", headers: [[" k ", " v::"]], body: "body\n\n" },
    { command: "TWO", headers: [], body: "" },
  ]);
});

it.each([
  ["ACK\nkey\n\n\0", "has no colon"],
  ["ACK\nkey:\\t\n\n\0", "has an unknown escape"],
  ["ACK\nkey:\\\n\n\0", "has an unknown escape"],
  ["ACK\ncontent-length:-1\n\n\0", "is not a number"],
  ["ACK\ncontent-length:1\n\nab\0", "no NUL follows"],
  ["ACK\ncontent-length:500\n\n\0", "larger than 100 bytes"],
  ["ACK\0", "is not followed by an empty line"],
  ["\0", "is not followed by an empty line"],
  ["y\n".repeat(51), "larger than 100 bytes"],
])("refuses %j", (text, reason) => {
  expect(() => decode(text, 100)).toThrow(reason);
});

it("refuses to write what could not be read back", () => {
  expect(() => encodeFrame({ command: "A\nB" })).toThrow("is not one line");
  expect(() => encodeFrame({ command: "A", headers: [["key", "\0"]] })).toThrow("holds a NUL");
});

it("reads back what it writes, however the bytes are cut", () => {
  const text = (...more: string[]) =>
    fc.string({ unit: fc.constantFrom("a", "c", "ß", ":", "\\", "\n", "\r", ...more) });
  const headers = fc.array(fc.tuple(text(), text()), { maxLength: 1 });
  const frames = fc.array(fc.record({ command: fc.constant("GO"), headers, body: text("\0") }));
  const property = fc.property(frames, fc.integer({ min: 1, max: 40 }), (sent, size) => {
    const bytes = Buffer.concat(sent.map(encodeFrame));
    const decoder = new FrameDecoder();
    const received = [];
    for (let at = 0; at < bytes.length; at += size) received.push(...decoder.push(bytes.subarray(at, at + size)));
    expect(received).toEqual(sent);
  });
  fc.assert(property, { seed: 8 });
});
