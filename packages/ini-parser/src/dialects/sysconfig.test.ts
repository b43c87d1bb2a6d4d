import { execFileSync } from "node:child_process";
import fc from "fast-check";
import { expect, test } from "vitest";
import { IniDocument, sysconfigDialect } from "../index.js";
import { edited, problemsOf } from "../testing/edited.js";

const parse = (text: string | Uint8Array) => new IniDocument(text, { dialect: sysconfigDialect });

test.each([
  ["K=plain # why", "plain"],
  ["K='single \\ $x'", "single \\ $x"],
  ['K="two words" # why', "two words"],
  ['export K="\\"\\$\\`\\\\ \\n"', '"$`\\ \\n'],
  ["K=a\\ b'c'\"d\"#e", "a bcd#e"],
  ['K="one\n# two\r\nthree"', "one\n# two\nthree"],
  ['K="one \\\ntwo"\\\r\nthree', "one twothree"],
  ["  K = bare words  ", "bare words"],
  ["K = a=b", "a=b"],
  ["K= # why", ""],
  ["K=1;", "1"],
  [`K="$HOME $\{A:-"x"} $(echo ")" 'y') \`id\`"`, `$HOME $\{A:-"x"} $(echo ")" 'y') \`id\``],
])("%j has the value %j", (text, value) => {
  expect(parse(text).toObject()).toEqual({ K: value });
});

test("a line may hold several assignments", () => {
  expect(parse("A= B=2; C=3\n").toObject()).toEqual({ A: "", B: "2", C: "3" });
});

test("shell code and open quotes are bad lines", () => {
  expect(problemsOf(". other\nA=(1 2)\nB=1\nC='x\nD=2\n", sysconfigDialect)).toEqual([
    "1: not an entry or a comment",
    '2: "A" holds one of | & < > ( ) outside quotes',
    '4: a quote or bracket in "C" is never closed',
  ]);
});

test.each([
  ["K=old # why\n", "new", 'K="new" # why\n'],
  ["export K='old'\n", "$new", "export K='$new'\n"],
  ["K='old'\n", "it's", 'K="it\'s"\n'],
  ["K = same\n", "same", 'K="same"\n'],
  ["K=same\n", "same", "K=same\n"],
  ['K="$HOME"\n', "$HOME", 'K="\\$HOME"\n'],
  ["#!/bin/sh\n", "`id`", '#!/bin/sh\nK="\\`id\\`"\n'],
])("%j with the value %j becomes %j", (before, value, after) => {
  expect(edited(before, (it) => it.setValue("K", value), sysconfigDialect)).toBe(after);
});

test.each(["1ST", "A-B", "A B", "A=1;B", ""])("%j cannot be a new key", (key) => {
  expect(() => parse("").setValue(key, "x")).toThrow("would not read it back");
});

/** The values that `sh` has after it has read the script. */
function readWithShell(script: Uint8Array, keys: string[]): string[] {
  const input = Buffer.concat([script, Buffer.from(`\nprintf '%s\\0' ${keys.map((key) => `"$${key}"`).join(" ")}\n`)]);
  return execFileSync("sh", { input, encoding: "utf8" }).split("\0").slice(0, -1);
}

test("sh reads back any value that is written", () => {
  const special = fc.constantFrom(..."\"'`$\\\n\r\t #;!~*(){}", "\r\n", "$(echo x)", "$HOME");
  const any = fc.string({ unit: "binary", maxLength: 1 }).filter((it) => it !== "\0");
  const old = fc.constantFrom(undefined, "=", "=x # c", "='x'", '="a\nb"', " = x y", "=$HOME;");
  const entries = fc.array(fc.tuple(old, fc.string({ unit: fc.oneof(special, special, any) })), {
    minLength: 20,
    maxLength: 30,
  });
  const property = fc.property(entries, (given) => {
    const document = parse(given.map(([text], at) => (text === undefined ? "" : `K${at}${text}`)).join("\n"));
    const [keys, values] = [given.map((_, at) => `K${at}`), given.map(([, value]) => value)];
    for (const [at, key] of keys.entries()) document.setValue(key, values[at]);
    const reread = parse(document.toBytes());
    expect(keys.map((key) => reread.getValue(key))).toEqual(values);
    expect(readWithShell(document.toBytes(), keys)).toEqual(values);
  });
  fc.assert(property, { seed: 6, numRuns: 30 });
});

test("any mix of quoting is read as sh reads it", () => {
  const inner = (...pieces: string[]) =>
    fc.string({ unit: fc.constantFrom("a", "#", "=", "\\\\", "\\a", "\\$", '\\"', "\\\n", ...pieces) });
  const part = fc.oneof(
    inner("\\ ", "\\'"),
    inner(" ", "\n", '"', "$").map((it) => `'${it}'`),
    inner(" ", "\n", "'", ";").map((it) => `"${it}"`),
  );
  const words = fc.sample(fc.array(part, { maxLength: 3 }), { seed: 6, numRuns: 500 }).map((parts) => parts.join(""));
  const script = Buffer.from(words.map((word, at) => `K${at}=${word}\n`).join(""));
  const document = parse(script);
  expect(document.getEntries().map((it) => it.value)).toEqual(
    readWithShell(
      script,
      words.map((_, at) => `K${at}`),
    ),
  );
});
