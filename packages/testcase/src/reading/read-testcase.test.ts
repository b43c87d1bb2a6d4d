import { Pool } from "@solvkit/core";
import { writeSolv } from "@solvkit/readers/solv";
import { expect, it } from "vitest";
import { readTestcase, runTestcase } from "../index.js";

const REPOS = `repo old 0 testtags <inline>
#>=Pkg: ed 1 1 noarch
#>=Pkg: vi 1 1 noarch
repo new@site 2.-3 testtags <inline>
#>=Pkg: ed 2 1 i686
#>=Pkg: ed 2 1 x86_64
#>=Req: lib-c
#>=Pkg: lib-c 1.5 - x86_64
system x86_64 rpm old
`;

function jobsOf(lines: string) {
  const warnings: string[] = [];
  const [block] = runTestcase(`${REPOS}${lines}\nresult jobs\n`, {
    file: "t",
    onWarning: (text) => warnings.push(text),
  });
  return [...warnings, ...block.lines];
}

it.each([
  ["job install pkg lib-c-1.5", ["job install pkg lib-c-1.5.x86_64@new@site"]],
  [
    "job noobsoletes oneof ed-2-1.x86_64@#2 ed-1-1",
    ["job multiversion oneof ed-2-1.x86_64@new@site ed-1-1.noarch@old"],
  ],
  ["job\terase  name ed > 1 [setarch,cleandeps,weak]", ["job erase name ed > 1 [weak,cleandeps,setarch]"]],
  ["job distupgrade repo #2\njob lock oneof nothing", ["job distupgrade repo new@site", "job lock oneof nothing"]],
  ["autoinst name vi", ["job userinstalled name ed"]],
  ["evrcmp 1.10 1.9", ["job noop provides 1.10 > 1.9"]],
  ["genid lit a b\ngenid null\ngenid op <IF>", ["job noop provides a\\20b <IF> <NULL>"]],
  ["genid dep locale(fi)\ngenid susedep solvable:provides", ["job noop provides namespace:language(fi)"]],
  ["job install selection ?[di] name,glob [weak]", ["job install name ed [weak]", "job install name vi [weak]"]],
  ["job noop name ed\njob noop name vi\njob lock selection vi name,subtract", ["job lock name ed"]],
  ["job favor selection_matchdeps solvable:requires lib-* glob", ["job favor pkg ed-2-1.x86_64@new@site [noautoset]"]],
  [
    "job favor selection_matchdepid solvable:requires lib-c > 1 flat",
    ["job favor pkg ed-2-1.x86_64@new@site [noautoset]"],
  ],
])("reads %j", (lines, jobs) => {
  expect(jobsOf(lines)).toEqual(jobs);
});

it.each([
  ["jbo install name ed", ['t:10: unknown directive "jbo"']],
  ["job install", ['t:10: too few words after "job"']],
  ["job fetch name ed", ['t:10: unknown job "fetch"']],
  ["job install pkg ed-9-1", ['t:10: unknown package "ed-9-1"']],
  ["job update repo none", ['t:10: unknown repository "none"']],
  ["job lock name ed [soft]", ['t:10: unknown job flag "soft"', "job lock name ed"]],
  ["solverflags fast", ['t:10: unknown flag "fast"']],
  ["repo more 0 testtags lost.repo", ['t:10: cannot read "lost.repo"']],
  ["solverflags focusbest\nrepo late 0 empty", ["t:11: repo must come before job and solverflags"]],
  ["job lock name ed\nsystem i686 rpm", ["t:11: system must come before job", "job lock name ed"]],
])("reports %j and goes on", (lines, output) => {
  expect(jobsOf(lines)).toEqual(output);
});

it("sets up the pool", () => {
  const text = `${REPOS}system :s390x>s390 conda,deb\nvendorclass North\\20* !x\ndisable name lib-c\ndisable pkg vi-1-1\n`;
  const [{ solver }] = readTestcase(text);
  const { policy, dist, archPolicy, vendorClasses, repos } = solver.pool;
  expect([policy, dist, archPolicy, vendorClasses]).toEqual(["libsolv", "deb", "s390x>s390", [["North *", "!x"]]]);
  expect([repos[1].priority, repos[1].subpriority]).toEqual([2, -3]);
  expect(repos[0].solvables().map(({ disabled }) => disabled)).toEqual([false, true]);
});

it("keeps pool flags until they are set again, and solver flags only with reusesolver", () => {
  const text = `poolflags promoteepoch,nowhatprovidesaux
solverflags allowdowngrade
namespace namespace:language(fi) @SYSTEM
nextjob reusesolver
solverflags !allowdowngrade
nextjob
poolflags havedistepoch
`;
  const states = Array.from(readTestcase(text), ({ solver: { pool, flags }, isLast }) => [
    pool.flags.promoteEpoch,
    flags.allowDowngrade,
    pool.whatProvides(pool.dep("namespace:language").rel("namespace", "fi")).length,
    isLast,
  ]);
  expect(states).toEqual([
    [true, true, 1, false],
    [true, true, 0, false],
    [false, false, 0, true],
  ]);
});

it("ends the block at a bad genid line", () => {
  expect(runTestcase("result jobs\ngenid op &\njob lock name x\n").map(({ kinds, lines }) => [kinds, lines])).toEqual([
    [["jobs"], []],
    [["transaction", "problems"], []],
  ]);
});

it("reads a helix repository", () => {
  const text = "feature testcase_helixrepo\nrepo main 0 helix main.xml\njob install name ed\nresult transaction\n";
  const xml = "<channel><subchannel><package><name>ed</name><version>3</version></package></subchannel></channel>";
  expect(runTestcase(text, { readFile: () => xml })[0].lines).toEqual(["install ed-3.noarch@main"]);
});

it.each(["feature complex_deps time_travel", "system x86_64 conda"])("does not support %j", (line) => {
  expect(() => runTestcase(`${line}\n`)).toThrow(expect.objectContaining({ code: "TESTCASE_UNSUPPORTED" }));
});

it("gets repositories and expected lines through readFile", () => {
  const repo = new Pool().addRepo("source");
  repo.addSolvable({ name: "a", evr: "1", requires: ["b"] });
  const files = {
    "a.solv": writeSolv(repo),
    "b.repo": "=Pkg: b 1 - noarch\n",
    out: "install c\ninstall a-1.noarch@x\n",
  };
  const text = "repo x 0 solv a.solv\nrepo y 0 testtags b.repo\njob install name a\nresult transaction out\n";
  expect(runTestcase(text, { readFile: (name) => files[name] })).toEqual([
    {
      kinds: ["transaction"],
      lines: ["install a-1.noarch@x", "install b-1.noarch@y"],
      expected: ["install c", "install a-1.noarch@x"],
      differences: ["+install b-1.noarch@y", "-install c"],
    },
  ]);
});
