import { expect, it } from "vitest";
import { Pool } from "../model/pool.js";
import { Capability } from "./capability.js";

const versioned = (name, op, edition, arch) => ({ kind: "versioned", name, arch, op, edition });
const named = (name, arch) => ({ kind: "named", name, arch, op: "any", edition: "" });

it.each([
  ["plum<=4.2", {}, "plum <= 4.2", versioned("plum", "<=", "4.2")],
  ["plum == 3:4-1", {}, "plum = 3:4-1", versioned("plum", "=", "3:4-1")],
  ["ripe plum GE 4", {}, "ripe plum >= 4", versioned("ripe plum", ">=", "4")],
  ["plum => 4", {}, "plum >= 4", versioned("plum", ">=", "4")],
  ["plum any 4", {}, "plum", named("plum")],
  ["plum=", {}, "plum", named("plum")],
  ["plum.s390x != 4", {}, "plum.s390x != 4", versioned("plum", "!=", "4", "s390x")],
  ["plum.arm64", {}, "plum.arm64", named("plum.arm64")],
  ["plum.nosrc", {}, "srcpackage:plum", named("srcpackage:plum")],
  ["plum.i586", { arch: "noarch" }, "plum.i586.noarch", named("plum.i586", "noarch")],
  ["plum", { kind: "pattern" }, "pattern:plum", named("pattern:plum")],
  ["package:plum", { kind: "pattern" }, "plum", named("plum")],
  ["jar(x=y)", {}, "jar(x=y)", named("jar(x=y)")],
  ["jar(x)>1", {}, "jar(x) > 1", versioned("jar(x)", ">", "1")],
  ["plum > 4", { parsed: true }, "plum > 4", named("plum > 4")],
  ["(plum)", {}, "plum", named("plum")],
  ["(p if q and r)", {}, "(p if q and r)", named("(p if q and r)")],
  [{ name: "plum.ppc", op: "lt", edition: "4" }, {}, "plum.ppc < 4", versioned("plum", "<", "4", "ppc")],
  ["", {}, "", { kind: "empty" }],
])("reads %j given %j", (source, options, text, detail) => {
  const capability = new Capability(source, options);
  expect([String(capability), capability.detail()]).toEqual([text, detail]);
});

it("throws on an unknown operator that is passed by itself", () => {
  expect(() => new Capability({ name: "plum", op: "~>", edition: "1" })).toThrow(/Unknown operator "~>"/);
});

it("takes expressions apart", () => {
  const { lhs, rel, rhs } = new Capability("(p >= 2 unless q else (r and (s and t)))").detail();
  expect([String(lhs), rel, String(rhs), rhs.detail().rel]).toEqual([
    "p >= 2",
    "unless",
    "(q else (r and s and t))",
    "else",
  ]);
  expect([
    String(Capability.namespace("language", "sv")),
    new Capability("namespace:language(sv)").detail().kind,
  ]).toEqual(["namespace:language(sv)", "named"]);
});

it.each([
  ["plum", "plum > 9", true],
  ["plum <= 4", "plum = 4-2", true],
  ["plum < 4", "plum = 4-2", false],
  ["plum = 3:4", "plum < 5", false],
  ["plum != 4", "plum > 5", true],
  ["plum != 4", "plum = 4", false],
  ["plum.ppc", "plum", true],
  ["plum.ppc", "plum.ppc64", false],
  ["Plum", "plum", false],
  ["(p or q)", "p", undefined],
  ["(p or q)", "(p or q)", true],
  ["", "(p or q)", false],
  ["", "", true],
])("matches %j against %j: %s", (lhs, rhs, expected) => {
  expect(Capability.matches(lhs, rhs)).toBe(expected);
});

it("tells the paths that packages tend to require", () => {
  const paths = ["/srv/sbin/x", "/usr/games/x", "/usr/share/magic.mime", "/usr/share/x", "/etc"];
  expect(paths.map(Capability.isInterestingFileSpec)).toEqual([true, true, true, false, false]);
});

const pool = new Pool();
pool.addRepo("main").addSolvable({ name: "plum-jam", evr: "4-2", provides: ["spread-1"] });

it.each([
  ["plum-jam-4-2.noarch", "plum-jam.noarch = 4-2", true],
  ["plum-jam.noarch-4-2", "plum-jam.noarch = 4-2", true],
  ["plum-jam.i686-4", "plum-jam.i686 = 4", true],
  ["pear.noarch-4-2", "pear.noarch-4-2", false],
  ["plum-jam-77", "plum-jam = 77", true],
  ["plum-jam", "plum-jam", false],
  ["spread-1", "spread-1", false],
  ["plum-jam-*", "plum-jam-*", false],
  ["pear-4", "pear-4", false],
])("guesses what %s means", (text, expected, rewritten) => {
  const guess = Capability.guessPackageSpec(pool, text);
  expect([String(guess.capability), guess.rewritten]).toEqual([expected, rewritten]);
});

it("goes to a pool's dependency and back", () => {
  for (const capability of [
    ...["plum-jam.noarch >= 4", "plum.src = 1", "(a if b else c)"].map((text) => new Capability(text)),
    Capability.namespace("modalias", "pci:1"),
  ]) {
    expect(Capability.fromDep(capability.toDep(pool)).equals(capability)).toBe(true);
  }
  expect(pool.whatProvides(new Capability("plum-jam.noarch >= 4").toDep(pool)).map(String)).toEqual([
    "plum-jam-4-2.noarch",
  ]);
});
