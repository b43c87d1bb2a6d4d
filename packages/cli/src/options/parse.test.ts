import { expect, test } from "vitest";
import { parseFlags } from "../commands/flags.js";
import { parseCommandLine } from "./parse.js";

const parse = (line: string) => parseCommandLine(line.split(" "));

test("options stand anywhere, repeat, and end at --", () => {
  expect(parse("--repo a upgrade x --repo=n=b -vv --json -- --odd")).toEqual({
    command: "update",
    operands: ["x", "--odd"],
    options: { repo: ["a", "n=b"], verbose: [true, true], json: true },
  });
});

test.each(["why p --install a b", "why p --install a --install b", "why --install a p --install b"])(
  "--install takes the SPECs after it: %s",
  (line) => expect(parse(line)).toEqual({ command: "why", operands: ["p"], options: { install: ["a", "b"] } }),
);

test.each([
  ["install --no-recomends", "Unknown option --no-recomends; did you mean --no-recommends?"],
  ["install -x", 'Unknown option -x; see "solvkit --help"'],
  ["constructor", 'Unknown command "constructor"'],
  ["install --repo", "--repo needs a value: --repo [NAME=]SOURCE"],
  ["install --repo --json", "--repo needs a value"],
  ["install --json=1", "--json takes no value"],
  ["list --dist msi", '--dist must be one of rpm, deb, arch, apk, haiku, not "msi"'],
  ["list --commit", "--commit is not an option of list"],
  ["vercmp 1", "Too few arguments; usage: solvkit vercmp [--dist DIST] A B"],
  ["refresh x", "Too many arguments; usage: solvkit refresh"],
  ["install ", "An argument is empty"],
])("%s is refused", (line, message) => {
  expect(() => parse(line)).toThrow(message);
});

test("flags are known in any spelling, also those whose name starts with no", () => {
  expect(
    parseFlags(["ALLOW_DOWNGRADE", "no-allownamechange", "no-infarch-check", "no-noAutoTarget", "promote-epoch"]),
  ).toEqual({
    flags: { allowDowngrade: true, allowNameChange: false, noInfarchCheck: true, noAutoTarget: false },
    poolFlags: { promoteEpoch: true },
  });
});
