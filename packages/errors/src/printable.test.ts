import { expect, test } from "vitest";
import { jsonEscape, printable, replacementCharacter } from "./printable.js";

test("replaces the controls, the separators and the marks that reorder text, and nothing else", () => {
  const all = Array.from({ length: 0x10000 }, (_, code) => String.fromCharCode(code));
  const unsafe = all.filter((character) => /[\p{Cc}\p{Bidi_Control}\p{Zl}\p{Zp}]/u.test(character));
  expect(all.filter((character) => printable(character) !== character)).toEqual(unsafe);
});

test("spells them as the caller asks", () => {
  const text = "é\x1b[2J\n\u202e";
  expect(printable(text)).toBe("é\\x1b[2J\\x0a\\u202e");
  expect(printable(text, jsonEscape)).toBe("é\\u001b[2J\\u000a\\u202e");
  expect(printable(text, replacementCharacter)).toBe("é\ufffd[2J\ufffd\ufffd");
});
