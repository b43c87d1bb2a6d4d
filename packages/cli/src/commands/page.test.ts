import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { EXAMPLE, stanza, workspace } from "../testing/run.js";

const dataIn = (folder) =>
  JSON.parse(/id="data">(.*?)<\/script>/.exec(readFileSync(join(folder, "p.html"), "utf8"))[1]);

test("a plan's page tells what keeps what, and the terminal's answer stays the same", () => {
  const { solvkit, folder } = workspace();
  expect(solvkit(`install bakery ${EXAMPLE} --html p.html`)).toEqual(solvkit(`install bakery ${EXAMPLE}`));
  const { packages } = dataIn(folder);
  expect(packages.map((p) => `${p.name} ${p.role} ${p.total / 1024} ${packages[p.keeper]?.name}`).sort()).toEqual([
    "bakery requested 11876 undefined",
    "flour required 6400 bakery",
    "libheat5 required 820 oven",
    "oven required 3920 bakery",
    "pastry-recipes weak 1250 bakery",
    "yeast required 96 bakery",
  ]);
});

test("why and the graph give the size that goes with a package", () => {
  const { solvkit } = workspace();
  const oven = { installSize: 3920 * 1024, packages: 2 };
  expect(JSON.parse(solvkit(`why oven --install bakery ${EXAMPLE} --json`).stdout).chains[0].footprint).toEqual(oven);
  const { footprints } = JSON.parse(solvkit(`graph oven ${EXAMPLE} --json`).stdout);
  expect(footprints).toEqual([{ installSize: 820 * 1024, packages: 1 }, oven]);
});

test("a failure has a page, and keeps its status", () => {
  const { solvkit, folder } = workspace();
  expect(solvkit(`install oven freezer ${EXAMPLE} --html p.html`).status).toBe(1);
  expect(dataIn(folder).problems[0].solutions.sort()).toEqual(["Do not install freezer.", "Do not install oven."]);
});

test("a check's page has the largest group first", () => {
  const Packages = stanza("a", "1", "Depends: x") + stanza("b", "1", "Depends: y") + stanza("c", "1", "Depends: b");
  const { solvkit, folder } = workspace({ Packages });
  expect(solvkit("check --repo Packages --arch amd64 --html p.html").status).toBe(1);
  expect(dataIn(folder).groups).toEqual([
    { cause: "a package needs y, which nothing provides", members: [1, 2] },
    { cause: "a package needs x, which nothing provides", members: [0] },
  ]);
});

test("a lock update's page tells why each package moves", () => {
  const file = (name, version, ...fields) =>
    stanza(name, version, `Filename: ${name}_${version}.deb`, `SHA256: ${"0".repeat(64)}`, ...fields);
  const old = file("app", "1", "Depends: lib, gone") + file("lib", "1") + file("gone", "1");
  const { solvkit, folder, write } = workspace({ Packages: old });
  solvkit("lock app --repo Packages --arch amd64 -o a.lock");
  write("Packages", old + file("app", "2", "Depends: lib (>= 2), new") + file("lib", "2") + file("new", "1"));
  solvkit("lock --update app -o a.lock --html p.html");
  expect(
    dataIn(folder)
      .moves.map(({ name, kind, from, to, why }) => `${name} ${kind} ${from}>${to} ${why}`)
      .sort(),
  ).toEqual([
    "app upgraded 1>2 Its update was asked for.",
    "gone removed 1> Nothing in the lock needs it any more.",
    "lib upgraded 1>2 It moves with app.",
    "new added >1 app brings it in.",
  ]);
});
