import { Pool } from "@solvkit/core";
import { expect, it } from "vitest";
import { readTesttags, writeTesttags } from "../index.js";

function read(input: string | Uint8Array) {
  const repo = new Pool({ policy: "libsolv" }).addRepo("main");
  const warnings: string[] = [];
  readTesttags(repo, input, { file: "main.repo", onWarning: (message) => warnings.push(message) });
  return { repo, warnings, solvables: repo.solvables() };
}

it("writes back every tag that it reads", () => {
  const lists = ["Req", "Prq", "Prv", "Obs", "Con", "Rec", "Sup", "Sug", "Enh", "Ipr", "Cns", "Owr"];
  const text = `=Ver: 3.0
=Pkg: tool 1:2 3 -
=Sum: Does things
${lists.map((tag) => `+${tag}:\n${tag} > 1\n\\2fbin/${tag} | x\n-${tag}:\n`).join("")}=Vnd: North Ltd
=Flv: fast
=Bvr: 7
=Trf: gpu
=Tim: 100
=Itm: 200
+Fls:
/usr/bin/my tool
-Fls:
=Pkg: bare 4 - noarch
`;
  expect(writeTesttags(read(text).repo)).toBe(text);
});

it.each([
  ["", "noarch", ["a = 1-2"]],
  ["", "src", []],
  ["=Ver: 3.0\n", "noarch", []],
  ["=Ver: 3.0 addselfprovides\n", "noarch", ["a = 1-2"]],
])("after %j a %s package provides %j", (head, arch, provides) => {
  expect(read(`${head}=Pkg: a 1 2 ${arch}\n`).solvables[0].lookupDeps("solvable:provides").map(String)).toEqual(
    provides,
  );
});

it("moves trailing paths to the file list and rewrites SUSE's spellings in version 2", () => {
  const [a] = read("=Ver: 2\n=Pkg: a 1 1 noarch\n=Prv: /first\n=Prv: locale(fi)\n=Prv: /bin/a\n").solvables;
  expect(a.lookupDeps("solvable:provides").map(String)).toEqual(["/first", "locale(fi)", "a = 1-1"]);
  expect(a.lookupFiles()).toEqual(["/bin/a"]);
  expect(a.lookupDeps("solvable:supplements").map(String)).toEqual(["namespace:language(fi)"]);
});

it("reports what it skips, and gives a skipped package's lines to no other", () => {
  const { solvables, warnings } = read("=Pkg: a 1 1 noarch\n=Req: x y\n=Pkg: b 1\n=Req: z\n=Pkg: c 1 1 noarch");
  expect(solvables.map((solvable) => [solvable.name, solvable.lookupDeps("solvable:requires")])).toEqual([["a", []]]);
  expect(warnings).toEqual([
    "main.repo:5: the last line is ignored because no newline ends it",
    'main.repo:2: "x y" is not a dependency',
    'main.repo:3: the package "b 1" is skipped: it needs a name, a version, a release and an architecture',
  ]);
});

it("reads a file that Windows saved", () => {
  expect(read(Buffer.from("\ufeff=Pkg: é 1 1 noarch\r\n", "utf16le")).solvables.map(String)).toEqual(["é-1-1.noarch"]);
});

it("adds nothing if a line is refused", () => {
  const { repo } = read("");
  const text = `=Pkg: a 1 1 noarch\n=Req: ${"(".repeat(2000)}\n`;
  expect(() => readTesttags(repo, text)).toThrow("line 2: a dependency is nested more than 1000 levels deep");
  expect(repo.size).toBe(0);
});

it("names a file that is not text", () => {
  expect(() => read(Uint8Array.of(0x3d, 0x50, 0x6b, 0x67, 0, 1, 2, 3))).toThrow(/^main\.repo: .*binary data/);
});
