import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { refusalOf } from "../testing/attribute-dump.js";
import { Reporter } from "./load.js";
import { wholeInput } from "./push-parser.js";
import { cleanText, decodeText, decodeUtf8OrLatin1 } from "./text.js";

function inPieces(bytes, size) {
  let text = "";
  const parser = cleanText(
    new Reporter({}),
    wholeInput((all) => {
      text = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(all);
    }),
  );
  for (let at = 0; at < bytes.length; at += size) parser.write(bytes.subarray(at, at + size));
  parser.end();
  return text;
}

describe("text as people save it", () => {
  const text = "Name: Zoë\nTown: Århus\n";

  it.each([
    ["UTF-8 with a byte-order mark", Buffer.from(`\ufeff${text}`)],
    ["CRLF", Buffer.from(text.replaceAll("\n", "\r\n"))],
    ["CR alone", Buffer.from(text.replaceAll("\n", "\r"))],
    ["Latin-1", Buffer.from(text, "latin1")],
    ["Latin-1 and UTF-8 mixed", Buffer.concat([Buffer.from("Name: Zoë\n"), Buffer.from("Town: Århus\n", "latin1")])],
    ["UTF-16 LE", Buffer.from(`\ufeff${text}`, "utf16le")],
    ["UTF-16 BE", Buffer.from(`\ufeff${text}`, "utf16le").swap16()],
    ["UTF-16 without a mark", Buffer.from(text, "utf16le")],
  ])("reads %s", (_, bytes) => {
    expect(decodeText(bytes)).toBe(text);
  });

  it("warns once of guessing Latin-1", () => {
    const warnings = [];
    decodeText(Buffer.from(text, "latin1"), new Reporter({ onWarning: (warning) => warnings.push(warning.message) }));
    expect(warnings).toEqual(["byte 8: bytes that are not UTF-8 are read as Latin-1"]);
  });

  it("follows the encoding that XML declares, unless the input is a string already", () => {
    const declaration = '<?xml version="1.0" encoding="ISO-8859-2"?>';
    expect(decodeText(Buffer.from(`${declaration}\xb3`, "latin1"))).toBe(`${declaration}ł`);
    expect(decodeText(`${declaration}ł`)).toBe(`${declaration}ł`);
  });

  it("refuses an unknown encoding, binary data and a hole of zeros", () => {
    const refusals = ['<?xml version="1.0" encoding="runes"?>', "\x7fELF\x02\0\0", `${"a".repeat(600)}\0`].map(
      (input) => refusalOf(() => decodeText(Buffer.from(input))),
    );
    expect(refusals).toEqual([
      'UNSUPPORTED: line 1: unknown encoding "runes"',
      "WRONG_FORMAT: byte 5: this is binary data, not text",
      "MALFORMED: byte 600: the text is damaged by a zero byte",
    ]);
  });

  it("gives the same text however the input is cut into chunks", () => {
    const pieces = fc.array(fc.constantFrom("plain text ", "\n", "é", "€", "😀", "\t"), { maxLength: 60 });
    const property = fc.property(pieces, fc.integer({ min: 1, max: 40 }), fc.boolean(), (parts, size, wide) => {
      const expected = `${"padding\n".repeat(70)}${parts.join("")}`;
      const saved = Buffer.from(`\ufeff${expected.replaceAll("\n", "\r\n")}`, wide ? "utf16le" : "utf8");
      expect(inPieces(saved, size)).toBe(expected);
    });
    fc.assert(property, { seed: 1 });
  });

  it("reads a string inside binary data wholly as UTF-8 or wholly as Latin-1", () => {
    expect(decodeUtf8OrLatin1(Buffer.from("é\r\n"))).toBe("é\r\n");
    expect(decodeUtf8OrLatin1(Uint8Array.of(0xc3, 0xa9, 0xe9))).toBe("Ã©é");
  });
});
