import { describe, expect, it } from "vitest";
import { globMatcher } from "../../glob.js";
import { Pool } from "../pool.js";

const pool = new Pool({ arch: "x86_64" });
pool.installed = pool.addRepo("system");
pool.installed.addSolvable({ name: "vim", evr: "2:8.0-1", arch: "x86_64" });
const repo = pool.addRepo("main");
const [vim, vim32, vimDoc] = [
  { name: "vim", evr: "2:9.1-4", arch: "x86_64", provides: ["editor = 3"], requires: ["libc >= 2.30"] },
  { name: "vim", evr: "2:9.1-4", arch: "i686", preRequires: ["(libc or musl)"] },
  { name: "vim-doc", evr: "9.1-4", requires: ["editor"] },
  { name: "vim", evr: "2:9.1-4", arch: "src" },
  { name: "vim", evr: "2:9.1-4", arch: "ppc" },
  { name: "pattern:Office", evr: "1" },
].map((init) => repo.addSolvable(init));
const data = repo.addRepodata();
for (const solvable of [vim, vim32]) data.addFile(solvable, "/usr/bin/vim");
data.addFile(vimDoc, "/usr/share/vim.txt");

const spell = (selection) =>
  selection.elements.map(
    ({ target, set }) => `${target.kind} ${pool.selection(target)}${set.length > 0 ? ` [${set}]` : ""}`,
  );

it.each([
  ["vim", {}, ["name vim"]],
  ["vim*", {}, ["name vim", "name vim-doc"]],
  ["vim*", { glob: false }, []],
  ["VIM", { ignoreCase: true }, ["name vim"]],
  ["Office", { skipKind: true }, ["name pattern:Office"]],
  ["vim >= 2:9", {}, ["name vim >= 2:9"]],
  ["vim>3:0", {}, []],
  ["vim.i686=2:9.1", {}, ["name vim.i686 = 2:9.1 [arch,ev]"]],
  ["vim.src", {}, ["name vim.src [arch]"]],
  ["edit?r < 4", {}, ["provides providing editor < 4"]],
  ["editor", { by: ["name"] }, []],
  ["vim-9.1-4.x86_64", {}, ["name vim.x86_64 = 2:9.1-4 [arch,evr]"]],
  ["vim-doc-9.1", {}, ["name vim-doc = 9.1 [ev]"]],
  ["/usr/bin/vim", {}, ["oneOf vim-2:9.1-4.x86_64, vim-2:9.1-4.i686"]],
  ["*.txt", {}, ["solvable vim-doc-9.1-4.noarch [noAutoSet]"]],
  ["vim", { installedOnly: true }, ["solvable vim-2:8.0-1.x86_64 [noAutoSet,repo]"]],
  [
    "vim = 2:9.1",
    { withBadArch: true, withSource: true },
    ["oneOf vim-2:9.1-4.x86_64, vim-2:9.1-4.i686, vim-2:9.1-4.src, vim-2:9.1-4.ppc [ev]"],
  ],
  ["vim.x86_64", { sourceOnly: true }, []],
  ["vim*.noarch", { flat: true }, ["name vim-doc.noarch [arch]"]],
])("selects %s given %j", (text, options, expected) => {
  expect(spell(pool.select(text, options))).toEqual(expected);
});

it("reads Debian's spellings", () => {
  const debian = new Pool({ dist: "deb" });
  debian.archPolicy = "amd64:i386";
  const main = debian.addRepo("main");
  for (const arch of ["amd64", "i386"]) main.addSolvable({ name: "libz", evr: "1:1.3-2", arch });
  const found = ["libz:i386", "libz=1:1.3-2", "libz_1.3-2_amd64"].map((text) =>
    debian
      .select(text)
      .solvables()
      .map(({ arch }) => arch),
  );
  expect(found).toEqual([["i386"], ["amd64", "i386"], ["amd64"]]);
});

it.each([
  ["libc", {}, [vim, vim32]],
  ["libc < 2", {}, [vim32]],
  ["libc", { part: "plain" }, [vim]],
  ["*>= 2.30", { spelling: true, glob: true }, [vim]],
  [pool.parseDep("musl"), {}, [vim32]],
  [vim, {}, [vimDoc]],
])("selects the packages that require %s", (wanted, options, expected) => {
  expect(
    pool
      .selectByDep("solvable:requires", wanted, options)
      .solvables()
      .map(({ id }) => id),
  ).toEqual(expected.map(({ id }) => id));
});

it("reads the key solvable:name as name = evr", () => {
  const found = (wanted, options) => pool.selectByDep("solvable:name", wanted, options).solvables();
  expect(
    [found("vim-doc = 9.1-4", { spelling: true }), found(pool.dep("vim").rel("arch", "i686"))].flat().map(String),
  ).toEqual([vimDoc, vim32].map(String));
});

describe("set operations", () => {
  it("keep an untouched element's form and turn a narrowed one into a list", () => {
    expect(spell(pool.select("vim*").intersection(pool.selection({ repo })))).toEqual([
      "oneOf vim-2:9.1-4.x86_64, vim-2:9.1-4.i686",
      "name vim-doc",
    ]);
    expect(spell(pool.select("vim*").difference(pool.select("vim")))).toEqual(["name vim-doc"]);
    expect(spell(pool.selection("all").intersection(pool.select("vim-doc")).union(pool.select("editor")))).toEqual([
      "name vim-doc",
      "provides providing editor",
    ]);
  });

  it("give a job for each element, with its set bits", () => {
    const [job] = pool.select("vim.i686").jobs("install", { weak: true });
    expect([String(job), job.weak, job.set]).toEqual(["install vim.i686", true, ["arch"]]);
    expect([job.equals(job.with({})), job.equals(job.with({ action: "erase" }))]).toEqual([true, false]);
  });
});

it("tells an update that has nothing to update", () => {
  expect(["vim = 2:9.1", "vim-doc"].map((name) => pool.job("update", { name }).isEmptyUpdate)).toEqual([false, true]);
});

it("matches a glob of many stars without slowing down", () => {
  expect(globMatcher(`${"*a".repeat(40)}b`)("a".repeat(2000))).toBe(false);
  expect(["a]", "b[", "a*"].map(globMatcher("[!b]\\*"))).toEqual([false, false, true]);
});
