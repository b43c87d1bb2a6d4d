import { expect, it } from "vitest";
import { folder } from "../testing/files.js";
import { findNetrcEntry, parseNetrc, readNetrc } from "./netrc.js";

it("reads entries over several lines, with quotes, comments and macros", () => {
  const text = `# machine commented.example
machine a.example
  login kim password "two \\"words\\"" # note
macdef init
machine macro.example

machine b.example login machine account x password #hash
default login everyone password everywhere`;
  expect(parseNetrc(text, "netrc")).toEqual([
    { machine: "a.example", login: "kim", password: 'two "words"' },
    { machine: "b.example", login: "machine", password: "#hash" },
  ]);
});

it("names the line of a keyword without a value", () => {
  expect(() => parseNetrc("machine a\nlogin\n", "netrc")).toThrow('netrc:2: "login" has no value');
});

it("reads a file saved on Windows, and misses only a file that was named", async () => {
  const root = folder({ netrc: Buffer.from("\ufeffmachine a\r\nlogin b\r\npassword c\r\n", "utf16le") });
  expect(await readNetrc(`${root}/netrc`, "required")).toEqual([{ machine: "a", login: "b", password: "c" }]);
  expect(await readNetrc(`${root}/gone`, "optional")).toEqual([]);
  await expect(readNetrc(`${root}/gone`, "required")).rejects.toMatchObject({ code: "FILE_NOT_FOUND" });
});

it.each([
  ["A.example", "", true],
  ["example", "", false],
  ["https://a.example:443/debian/", "", true],
  ["http://a.example", "", false],
  ["a.example:8443", "", false],
  ["a.example/deb", "", false],
  ["a.example", "kim", true],
  ["a.example", "lee", false],
])("machine %s fits https://a.example/debian/x for the user %j: %s", (machine, user, fits) => {
  const entry = { machine, login: "kim", password: "pw" };
  expect(findNetrcEntry([entry], new URL("https://a.example/debian/x"), user)).toBe(fits ? entry : undefined);
});
