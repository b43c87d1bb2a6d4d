import { Pool } from "@solvkit/core";
import { Solver } from "@solvkit/solver";
import { expect, it } from "vitest";
import { runTestcase, writeTestcase } from "./index.js";

it("writes every setting, and names that the format can hold", () => {
  const pool = new Pool({ flags: { obsoleteUsesProvides: true } });
  pool.archPolicy = "x86_64>i686";
  pool.installed = pool.addRepo("");
  const main = pool.addRepo("../my repo", { priority: 3, subpriority: 1 });
  pool.addRepo("../my repo").disabled = true;
  pool.vendorClasses = [["North Ltd"]];
  pool.namespaceCallback = (_, argument) => argument.name === "fi";
  const finnish = pool.dep("namespace:language").rel("namespace", "fi");
  const app = main.addSolvable({ name: "application:My App", requires: [finnish] });
  main.addSolvable({ name: "off", evr: "1-2-3" }).disabled = true;
  pool.jobs = [pool.job("lock", { name: "off" })];
  const solver = new Solver(pool, { flags: { allowNameChange: false } });
  const text = writeTestcase({
    solver,
    problems: solver.solve([pool.job("install", { solvable: app }, { weak: true })]),
  });
  expect(text.replace(/^#>(?!=Pkg|install).*\n/gm, "")).toBe(`repo #1 0 testtags <inline>
repo _._my_repo 3.1 testtags <inline>
#>=Pkg: application:My_App 0 - noarch
#>=Pkg: off 1-2 3 noarch
repo _._my_repo_3 0 testtags <inline>
system :x86_64>i686 rpm #1
poolflags obsoleteusesprovides
vendorclass North\\20Ltd
disable pkg off-1-2-3.noarch@_._my_repo
disable repo _._my_repo_3
solverflags !allownamechange keepexplicitobsoletes
namespace namespace:language(fi) @SYSTEM
job lock name off
job install pkg application:My_App-0.noarch@_._my_repo [weak]
result transaction,problems <inline>
#>install application:My_App-0.noarch@_._my_repo
`);
  const warnings: string[] = [];
  const [{ differences }] = runTestcase(text, { onWarning: (message) => warnings.push(message) });
  expect([differences, warnings]).toEqual([[], []]);
});

it("says so if the solve followed another policy, and can leave the results out", () => {
  const solver = new Solver(new Pool({ dist: "deb", arch: "arm64" }), { flags: { keepExplicitObsoletes: false } });
  expect(writeTestcase({ solver, problems: solver.solve([]) }, { kinds: [] })).toBe(
    "# Solved under solvkit's native policy. A test case runs under libsolv's, which may answer otherwise.\nsystem arm64 deb\n",
  );
});
