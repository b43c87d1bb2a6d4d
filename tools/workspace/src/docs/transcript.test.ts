import { expect, test } from "vitest";
import { folderWith } from "../testing/folder.js";
import { blocksIn } from "./markdown.js";
import { exchangesIn, replay, shows } from "./transcript.js";

test.each([
  ["a\n...\nd", "a\nb\nc\nd", true],
  ["a\n...", "a", true],
  ["a ... d", "a b c d", true],
  ["a ... d", "a b\nc d", false],
  ["a.c", "abc", false],
  ["a", "a\nb", false],
  ["", "a", false],
])("whether %j shows %j", (shown, output, fits) => {
  expect(shows(shown, output)).toBe(fits);
});

test("a replay tells the real output and status where the page is wrong", async () => {
  const page =
    "```text file=a\n$b\n```\n```console\n$ cat \\\n  a\nc\n$ echo no >&2; false  # status 1\nno\n$ false\n```\n";
  const folder = folderWith({});
  const claimed = blocksIn(page).flatMap(exchangesIn);
  const real = await replay(claimed, folder, { PATH: process.env.PATH, HOME: folder });
  expect([claimed, real].map((all) => all.map(({ line, output, status }) => `${line} ${output} ${status}`))).toEqual([
    ["2  0", "5 c 0", "8 no 1", "10  0"],
    ["2  0", "5 $b 0", "8 no 1", "10  1"],
  ]);
});
