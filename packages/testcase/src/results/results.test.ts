import { createHash } from "node:crypto";
import { expect, it } from "vitest";
import { compareResults, readTestcase, reportLines, runTestcase } from "../index.js";

const id = (...texts: string[]) =>
  createHash("md5")
    .update(texts.map((text) => `${text}\0`).join(""))
    .digest("hex");
const lines = (text: string, kinds: string) => runTestcase(`${text}result ${kinds}\n`)[0].lines;

function report(text: string) {
  const [{ solver, jobs }] = readTestcase(text);
  return reportLines({ solver, problems: solver.solve(jobs) }).join("\n");
}

const UPGRADE = `repo i 0 testtags <inline>
#>=Pkg: ed 1 - i686
#>=Pkg: old 1 - noarch
repo r 0 testtags <inline>
#>=Pkg: ed 2 - noarch
#>=Req: lib
#>=Obs: old
#>=Rec: doc
#>=Sug: skin
#>=Pkg: lib1 1 - noarch
#>=Prv: lib
#>=Pkg: lib2 1 - noarch
#>=Prv: lib
#>=Pkg: doc 1 - noarch
#>=Pkg: skin 1 - noarch
system i686 rpm i
job install pkg ed-2
`;

const CLASH = `repo r 0 testtags <inline>
#>=Pkg: a 1 - noarch
#>=Req: missing
job install name a
`;
const JOB_RULE = id("a-1.noarch@r");
const PACKAGE_RULE = id("!a-1.noarch@r");
const PROBLEM = id(...[JOB_RULE, PACKAGE_RULE].sort()).slice(0, 8);
const ALTERNATIVE = id(id("!ed-2.noarch@r", "lib1-1.noarch@r", "lib2-1.noarch@r")).slice(0, 8);

it.each([
  [
    "transaction",
    [
      "erase old-1.noarch@i ed-2.noarch@r",
      "install doc-1.noarch@r",
      "install lib1-1.noarch@r",
      "upgrade ed-1.i686@i ed-2.noarch@r",
    ],
  ],
  ["recommended", ["recommended doc-1.noarch@r", "suggested skin-1.noarch@r"]],
  ["unneeded", ["unneeded_filtered ed-1.i686@i", "unneeded_filtered old-1.noarch@i"]],
  ["userinstalled", ["autoinst name doc", "autoinst name lib1", "userinstalled pkg ed-2.noarch@r"]],
  ["orderedges", ["orderedge ed-2.noarch@r -200-> doc-1.noarch@r", "orderedge ed-2.noarch@r -400-> lib1-1.noarch@r"]],
  [
    "order",
    [
      "1 install lib1-1.noarch@r",
      "2 install doc-1.noarch@r",
      "3 install ed-2.noarch@r",
      "4 erase ed-1.i686@i",
      "5 erase old-1.noarch@i",
    ].map((step) => `order    ${step}`),
  ],
  [
    "alternatives",
    ["0 lib, required by ed-2.noarch", "1 + lib1-1.noarch@r", "2   lib2-1.noarch@r"].map(
      (text) => `alternative ${ALTERNATIVE}  ${text}`,
    ),
  ],
])("gives the %s lines of an upgrade", (kind, expected) => {
  expect(lines(UPGRADE, kind)).toEqual(expected);
});

it("gives a rule or a weak dependency as the reason", () => {
  expect(lines(UPGRADE, "reason").filter((line) => /^reason (doc|ed-2)/.test(line))).toEqual([
    "reason doc-1.noarch@r recommended doc ed-2.noarch@r",
    `reason ed-2.noarch@r unit ${id("ed-2.noarch@r")}`,
  ]);
});

it("names problems, solutions and rules by their hashes", () => {
  expect(lines(CLASH, "rules,problems")).toEqual([
    `problem ${PROBLEM} info nothing provides missing needed by a-1.noarch`,
    `problem ${PROBLEM} solution ${id("install name a").slice(0, 8)} deljob install name a`,
    `rule job ${JOB_RULE}  a-1.noarch@r`,
    `rule pkg ${PACKAGE_RULE} -a-1.noarch@r`,
  ]);
});

it("numbers the steps of a proof and marks what each decides", () => {
  expect(lines(CLASH, "proof")).toEqual(
    [`0 pkg ${PACKAGE_RULE}`, "0: --> -a-1.noarch@r", `1 job ${JOB_RULE}`, "1:      a-1.noarch@r"].map(
      (step) => `proof ${PROBLEM}   ${step}`,
    ),
  );
});

it("takes a dependency apart and notices one that does not read back", () => {
  expect(lines("genid lit x\ngenid lit y:any\ngenid op |\n", "genid")).toEqual([
    "genid  1: genid lit x",
    "genid  2: genid lit y:any",
    "genid  3: genid op |",
    "genid dep x | y:any",
    "genid roundtrip error: x | y:any",
  ]);
});

it("compares lines in any order and counts repeats", () => {
  expect(compareResults(["c", "a", "a", "b "], ["b", "a", "c"])).toEqual(["-a", "+b", "-b "]);
});

it("reports a transaction for people", () => {
  expect(report(UPGRADE)).toBe(`Transaction summary:

2 upgraded packages:
  - ed-1.i686 -> ed-2.noarch
  - old-1.noarch -> ed-2.noarch

2 installed packages:
  - doc-1.noarch
  - lib1-1.noarch

1 arch changes from i686 to noarch:
    ed
`);
});

it("reports problems for people", () => {
  expect(report(CLASH)).toBe(`Found 1 problems:
Problem 1:
nothing provides missing needed by a-1.noarch

Solution 1:
  - do not ask to install a
`);
});

it("wraps the names of a change class at 79 columns", () => {
  const names = ["a".repeat(40), "b".repeat(33), "c".repeat(40), "d".repeat(34)];
  const repo = (name: string, rest: string) =>
    `repo ${name} 0 testtags <inline>\n${names.map((one) => `#>=Pkg: ${one} ${rest}\n`).join("")}`;
  const text = report(`${repo("i", "1 - noarch")}${repo("r", "2 - i686")}system i686 rpm i\njob update all packages\n`);
  expect(text.split("i686:\n")[1]).toBe(`    ${names[0]}, ${names[1]}\n    ${names[2]}\n    ${names[3]}\n`);
});
