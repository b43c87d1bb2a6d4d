import fc from "fast-check";
import { expect, test } from "vitest";
import { LogPattern } from "./index.js";

const record = {
  component: "kit.repos.cache",
  category: "INFO",
  message: "a ]]> b",
  time: new Date(2027, 0, 3, 15, 4, 5, 6),
  position: { file: "cache.ts", line: 12, function: "load" },
};

test.each([
  ["%m|%p|%c", "a ]]> b|INFO|kit.repos.cache"],
  ["%e", "<![CDATA[a ]]]]><![CDATA[> b]]>"],
  ["%c{1} %c{2} %c{9}", "cache repos.cache kit.repos.cache"],
  ["%F %L %l %M", "cache.ts 12 cache.ts(12) load"],
  ["100%%%n%p{x}", "100%\nINFO{x}"],
  ["[%6p][%-6p][%2p]", "[  INFO][INFO  ][INFO]"],
  ["[%.5c][%-.3c][%4.2p][%.0p]", "[cache][kit][  FO][]"],
  ["%d|%d{ISO8601}", "2027-01-03 15:04:05,006|2027-01-03 15:04:05,006"],
  ["%d{ABSOLUTE}|%d{DATE}", "15:04:05,006|03 Jan 2027 15:04:05,006"],
  [
    "%d{%c|%A %B %h|%x %X|%r %P|%R %k %l%%}",
    "Sun Jan  3 15:04:05 2027|Sunday January Jan|01/03/27 15:04:05|03:04:05 PM pm|15:04 15  3%",
  ],
  ["%d{%C %j %u %w %U %W %G-%V %g}", "20 003 7 0 01 00 2026-53 26"],
  ["%P", String(process.pid)],
])("%j gives %j", (pattern, text) => {
  expect(new LogPattern(pattern).format(record)).toBe(text);
});

test("times since the start, threads and zones have their forms", () => {
  expect(new LogPattern("%r %t %d{%s %z %Z}").format(record)).toMatch(/^\d+ \d+ \d+ [+-]\d{4} \S+$/);
});

test("an unknown position prints as nothing", () => {
  expect(new LogPattern("[%F%L%l%M]").format({ ...record, position: undefined })).toBe("[]");
});

test.each([
  ["x %y", '"%y" at offset 2 of the log pattern "x %y" is not a known conversion'],
  ["50%", '"%" at offset 2 of the log pattern "50%" is not a known conversion'],
  ["%c{x}", '"%c{x}" at offset 0 of the log pattern "%c{x}" is not a known conversion'],
  ["%d{%H", '"%d{%H" at offset 0 of the log pattern "%d{%H" has no closing "}"'],
  ["%99999m", '"%99999m" at offset 0 of the log pattern "%99999m" is wider than 10000'],
  ["%d{%J}", 'Unknown "%J" in the date format "%J"'],
])("%j is refused at creation", (pattern, message) => {
  expect(() => new LogPattern(pattern)).toThrow(expect.objectContaining({ code: "LOG_BAD_PATTERN", message }));
});

test("control characters are spelled out", () => {
  const message = "ok\r\nFATAL \x1b[2J\0\x85\u2028\u202e\t%m é";
  expect(new LogPattern("%m").format({ ...record, message })).toBe(
    "ok\\r\\nFATAL \\x1b[2J\\x00\\x85\\u2028\\u202e\t%m é",
  );
});

test("no field can start a second line", () => {
  const pattern = new LogPattern("%m %e %c %c{1} %p %F %l %M %.4m");
  const property = fc.property(fc.string({ unit: "binary-ascii" }), (text) => {
    const position = { file: text, function: text };
    const line = pattern.format({ ...record, message: text, component: text, category: text, position });
    expect(line).toMatch(/^[\t -~]*$/);
  });
  fc.assert(property, { seed: 6, numRuns: 300 });
});
