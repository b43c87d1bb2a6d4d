import { expect, it } from "vitest";
import { checkInstallability } from "../check/installability.js";
import { find, solve, world } from "../testing/world.js";

const explain = (system, jobs, flags = {}) =>
  `\n${solve(system, jobs, flags)
    .problems.map((problem) => problem.explain())
    .join("\n\n")}\n`;
const versions = (count, make) => Array.from({ length: count }, (_, n) => make(n));

it("tells a conflict two levels deep on both sides, among 70 versions", () => {
  const available = [
    ...versions(10, (n) => `mail 1.${n}; requires: mail-core = 1.${n}, libc`),
    ...versions(10, (n) => `mail-core 1.${n}; requires: tls >= 3`),
    ...versions(10, (n) => `chat 2.${n}; requires: chat-net`),
    ...versions(10, (n) => `chat-net 0.${n}; requires: tls < 3`),
    ...versions(15, (n) => `tls 2.${n}`),
    ...versions(15, (n) => `tls 3.${n}`),
    "libc 1",
    "editor 1; requires: libc",
  ];
  expect(explain({ available }, ["install editor", "install mail", "install chat"])).toMatchInlineSnapshot(`
    "
    Cannot install both mail and chat.
    ├─ mail 1.0 to 1.9 (10 versions) need mail-core = 1.0 … 1.9
    │  └─ mail-core 1.0 to 1.9 (10 versions) need tls >= 3
    │     └─ tls 3.0 to 3.14 (15 versions)
    └─ chat 2.0 to 2.9 (10 versions) need chat-net
       └─ chat-net 0.0 to 0.9 (10 versions) need tls < 3
          └─ tls 2.0 to 2.14 (15 versions) cannot be installed beside tls 3.0 to 3.14 (15 versions)
    Ways out:
      1. Do not install chat.
      2. Do not install mail.
    "
  `);
});

it("joins a plain chain into one line, and keeps each owner apart in the data", () => {
  const system = { available: ["app 1; requires: mid", "mid 2; requires: lib >= 3", "lib 3; requires: gone"] };
  expect(explain(system, ["install app"])).toMatchInlineSnapshot(`
    "
    Cannot install app.
    └─ app 1 needs mid, which needs lib >= 3
       └─ lib 3 needs gone, which nothing provides
    Ways out:
      1. Do not install app.
      2. Add a repository that provides gone.
    "
  `);
  const outline = ({ kind, packages, dep, causes }) => [
    kind,
    packages.map(({ name }) => name).join(),
    String(dep),
    ...causes.map(outline),
  ];
  expect(solve(system, ["install app"]).problems[0].explanation().causes.map(outline)).toEqual([
    ["requires", "app", "mid", ["requires", "mid", "lib >= 3", ["missing", "lib", "gone"]]],
  ]);
});

it("tells apart versions that fail differently", () => {
  const available = [
    ...versions(3, (n) => `app 1.${n}; requires: gone`),
    "app 2; requires: lib >= 2",
    "lib 1",
    "app 3; requires: port",
    "port 1 ppc",
  ];
  expect(explain({ available }, ["install app"])).toMatchInlineSnapshot(`
    "
    Cannot install app.
    ├─ app 1.0 to 1.2 (3 versions) need gone, which nothing provides
    ├─ app 2 needs lib >= 2, but only 1 is available
    └─ app 3 needs port, which exists only for ppc
    Ways out:
      1. Do not install app.
      2. Add a repository that provides what is missing.
    "
  `);
});

it("names the installed package that is in the way", () => {
  expect(
    explain({ installed: ["fig 1"], available: ["pear 1; conflicts: fig"] }, ["install pear"]),
  ).toMatchInlineSnapshot(`
    "
    Cannot install pear while keeping fig.
    └─ pear 1 conflicts with the installed fig 1
    Ways out:
      1. Remove fig.
      2. Do not install pear.
    "
  `);
  expect(
    explain({ installed: ["fig 1; provides: fruit; conflicts: fruit"], available: ["pear 1; provides: fruit"] }, [
      "install pear",
    ]),
  ).toMatchInlineSnapshot(`
    "
    Cannot install pear while keeping fig.
    └─ pear 1 provides fruit, but the installed fig 1 conflicts with fruit
    Ways out:
      1. Remove fig.
      2. Do not install pear.
    "
  `);
  expect(
    explain({ installed: ["lib 2"], available: ["lib 1", "app 1; requires: lib < 2"] }, ["install app"]),
  ).toMatchInlineSnapshot(`
    "
    Cannot install app while keeping lib.
    └─ app 1 needs lib < 2
       └─ lib 1 cannot be installed beside the installed lib 2
    Ways out:
      1. Downgrade lib 2 to 1.
      2. Do not install app.
    "
  `);
});

it("shows who needs a package that is to be removed", () => {
  expect(
    explain({ installed: ["lib 1", "app 1; requires: lib", "ui 1; requires: app"] }, ["erase lib"]),
  ).toMatchInlineSnapshot(`
    "
    Cannot remove lib while keeping app.
    └─ the installed app 1 needs lib
       └─ the installed lib 1 is ruled out by the request to remove lib
    Ways out:
      1. Remove app and ui.
      2. Do not remove lib.
    "
  `);
});

it("shows a hold, an exclusion and a demand for the best", () => {
  const system = { installed: ["lib 1"], available: ["lib 2", "app 1", "app 2; requires: lib >= 2"] };
  expect(explain(system, ["lock lib", "install app = 2"])).toMatchInlineSnapshot(`
    "
    Cannot install app = 2 while holding lib.
    └─ app 2 needs lib >= 2
       └─ lib 2 is ruled out by the hold on lib
    Ways out:
      1. Do not install app = 2.
      2. Do not hold lib.
    "
  `);
  const pool = world(system);
  find(pool, "lib-2").disabled = true;
  expect(explain(pool, ["install app [forceBest]"])).toMatchInlineSnapshot(`
    "
    Cannot install app.
    └─ only the best version of app is accepted
       └─ app 2 needs lib >= 2, but lib 2 is excluded
    Ways out:
      1. Do not install app.
      2. Do not exclude lib 2.
      3. Accept a version that is not the best.
    "
  `);
});

it("shows a clash within one package's needs", () => {
  const available = [
    "app 1; requires: left, right",
    "left 1; requires: lib = 1",
    "right 1; breaks: lib (<< 2)",
    "lib 1",
  ];
  expect(explain({ dist: "deb", available }, ["install app"])).toMatchInlineSnapshot(`
    "
    Cannot install app.
    ├─ app 1 needs left, which needs lib = 1
    │  └─ lib 1
    └─ app 1 needs right
       └─ right 1 breaks lib << 2, which includes lib 1
    Ways out:
      1. Do not install app.
    "
  `);
});

it("says why a condition applies", () => {
  expect(
    explain({ available: ["app 1; requires: (gone if gui)", "gui 1"] }, ["install app", "install gui"]),
  ).toMatchInlineSnapshot(`
    "
    Cannot install both app and gui.
    └─ app 1 needs (gone if gui), which applies because of gui 1 and cannot be met
    Ways out:
      1. Do not install gui.
      2. Do not install app.
      3. Add a repository that provides gone.
    "
  `);
});

it("keeps control characters from metadata out of the text", () => {
  const pool = world({ available: ["app 1"] });
  find(pool, "app-1").addDep("solvable:requires", pool.dep("x\u001b[2J\ny"));
  expect(explain(pool, ["install app"])).toContain("app 1 needs x\\x1b[2J\\x0ay, which nothing provides");
});

it("gives each broken package a reason in one line", () => {
  const progress = [];
  const pool = world({
    available: ["ok 1", "top 1; requires: mid", "mid 1; requires: low", "low 1; requires: ok > 1"],
  });
  const { checked, broken } = checkInstallability(pool, { onProgress: (done, total) => progress.push([done, total]) });
  expect([checked, progress.at(-1)]).toEqual([4, [4, 4]]);
  expect(broken.map(({ solvable, summary }) => `${solvable.name}: ${summary}`)).toEqual([
    "top: needs mid; further down, low 1 needs ok > 1, but only 1 is available",
    "mid: needs low; low 1 needs ok > 1, but only 1 is available",
    "low: needs ok > 1, but only 1 is available",
  ]);
});

it("tells once that all the versions of two packages exclude each other", () => {
  const available = [1, 2].flatMap((n) => [`left ${n}; conflicts: right`, `right ${n}; conflicts: left`]);
  expect(explain({ available }, ["install left", "install right"])).toMatchInlineSnapshot(`
    "
    Cannot install both left and right.
    └─ left 1 and 2 are ruled out by right 1 and 2, which conflict with left
    Ways out:
      1. Do not install right.
      2. Do not install left.
    "
  `);
});
