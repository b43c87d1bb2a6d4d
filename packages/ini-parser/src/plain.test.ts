import { expect, test } from "vitest";
import { parseObject, stringifyObject } from "./plain.js";

test("objects are read with ini's types, from any encoding", () => {
  const bytes = Buffer.from("\ufeffon=true\r\n[a.b]\r\nlist[]=é\r\nlist[]=2\r\n", "utf16le");
  expect(parseObject(bytes)).toEqual({ on: true, a: { b: { list: ["é", "2"] } } });
});

test("objects are written with ini's quoting", () => {
  expect(stringifyObject({ n: 1, s: { text: "a\nb", list: ["x;y"] } }, { whitespace: true })).toBe(
    'n = 1\n\n[s]\ntext = "a\\nb"\nlist[] = x\\;y\n',
  );
});

test("a value that ini would change is refused", () => {
  expect(() => stringifyObject({ s: { share: "\\\\nas" } })).toThrow('ini would not read "s.share" back');
});
