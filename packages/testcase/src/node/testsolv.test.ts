import { mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, it } from "vitest";
import { runTestcaseFile, type TestsolvOptions, testsolv } from "../index.js";

const folder = mkdtempSync(join(tmpdir(), "testsolv-"));
afterAll(() => rmSync(folder, { recursive: true }));

async function run(texts: string[], options: Partial<TestsolvOptions> = {}) {
  const paths = texts.map((_, at) => join(folder, `${at}.t`));
  for (const [at, text] of texts.entries()) writeFileSync(paths[at], text);
  let output = "";
  const write = (text: string) => {
    output += text;
  };
  return [await testsolv(paths, { ...options, write }), output];
}

const CASE = "repo r 0 testtags <inline>\n#>=Pkg: a 1 - noarch\n#>=Req: b\n#>=Pkg: b 1 - noarch\njob install name a\n";
const LINES = "#>install a-1.noarch@r\n#>install b-1.noarch@r\n";

it("is silent if the results match", async () => {
  expect(await run([`${CASE}result transaction <inline>\n${LINES}`])).toEqual([0, ""]);
});

it("numbers blocks on through later files, and goes on after a difference", async () => {
  expect(await run([`${CASE}result jobs <inline>\nnextjob\n`, "result jobs <inline>\n"])).toEqual([
    1,
    "test 1:\nResults differ:\n+job install name a\ntest 2:\nTransaction summary:\n\ntest 3:\n",
  ]);
});

it("prints results as lines or as a directive", async () => {
  expect(await run([CASE], { results: "lines" })).toEqual([0, LINES.replaceAll("#>", "")]);
  expect(await run([CASE], { results: "directive" })).toEqual([0, `result transaction,problems <inline>\n${LINES}`]);
});

it("ends at once with 77 if a feature is missing", async () => {
  expect(await run(["feature teleport\n", CASE])).toEqual([77, ""]);
});

it("lists packages with their dependencies", async () => {
  expect(await run([CASE], { list: "b", listDependencies: true })).toEqual([
    0,
    "  - b-1.noarch@r\n    solvable:vendor: <NULL>\n    solvable:provides:\n      b = 1\n",
  ]);
});

it("takes a solution and solves again", async () => {
  const text = "job install name nothing\n";
  expect(await run([text], { solutions: [{ problem: 1, solution: 1 }] })).toEqual([
    0,
    "problem 1: taking solution 1\nTransaction summary:\n\n",
  ]);
  await expect(run([text], { solutions: [{ problem: 1, solution: 2 }] })).rejects.toThrow("no solution 2 of problem 1");
});

it("tells decisions and proofs in prose", async () => {
  expect(await run([CASE], { why: "b" })).toEqual([
    0,
    "b-1.noarch:\n  install a-1.noarch: the job is to install a\n  install b-1.noarch: package a-1.noarch requires b\n",
  ]);
  expect(await run([`${CASE}job erase name a\n`], { proofs: true })).toEqual([
    0,
    "Proof 1:\n  install a-1.noarch: the job is to install a\n  unsolvable: the job is to deinstall a\n\n",
  ]);
});

it("saves a block as files that run again", async () => {
  const saveTo = join(folder, "saved");
  await run([`${CASE}result transaction\n`], { saveTo });
  expect(readdirSync(saveTo).sort()).toEqual(["r.repo.gz", "solver.result", "testcase.t"]);
  const lines = ["install a-1.noarch@r", "install b-1.noarch@r"];
  expect(await runTestcaseFile(join(saveTo, "testcase.t"))).toEqual([
    { kinds: ["transaction"], lines, expected: lines, differences: [] },
  ]);
});

it("names a file that it cannot read", async () => {
  await expect(run(["result jobs lost.result\n"])).rejects.toThrow(
    `${join(folder, "lost.result")}: no such file or directory`,
  );
});

it("reads other compressions through the unpack option", async () => {
  const text = "repo r 0 testtags r.xz\n";
  await expect(run([text])).rejects.toThrow("r.xz: only gzip is built in");
  const unpack = async (path: string) => Buffer.from(path.endsWith(".xz") ? "=Pkg: z 1 - noarch\n" : text);
  expect(await run([text], { unpack, list: "*" })).toEqual([0, "  - z-1.noarch@r\n"]);
});
