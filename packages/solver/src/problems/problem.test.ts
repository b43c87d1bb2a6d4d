import { expect, it } from "vitest";
import { find, job, outcome, solve, spell } from "../testing/world.js";

const clash = { installed: ["lib 2; vendor: old"], available: ["lib 1; vendor: new", "app 1; requires: lib < 2"] };

it("offers the policy change before giving up the job", () => {
  const [problem] = solve(clash, ["install app"]).problems;
  expect(problem.solutions().map((solution) => solution.elements({ expandReplaces: true }).map(String))).toEqual([
    [
      "allow downgrade of lib-2.noarch to lib-1.noarch",
      "allow vendor change from 'old' (lib-2.noarch) to 'new' (lib-1.noarch)",
    ],
    ["do not ask to install app"],
  ]);
});

it("solves after a solution is applied", () => {
  const { solver, problems, jobs } = solve(clash, ["install app"]);
  const outcomes = problems[0]
    .solutions()
    .map((solution) => outcome({ solver, problems: solver.solve(solution.apply(jobs)) }));
  expect(outcomes).toEqual(["-lib-2 +app-1 +lib-1", ""]);
});

it("does not offer to drop an essential job while there is another way", () => {
  const [problem] = solve({ available: ["a 1; conflicts: b", "b 1"] }, ["install a", "install b [essential]"]).problems;
  expect(problem.solutions().map(String)).toEqual(["do not ask to install a"]);
});

it("reports independent problems apart, and plans what is left", () => {
  const { problems, solver } = solve({ available: ["a 1; requires: gone", "b 1"] }, [
    "install a",
    "install b",
    "install nothing",
  ]);
  expect(problems.map(String)).toEqual([
    "nothing provides gone needed by a-1.noarch",
    "package nothing does not exist",
  ]);
  for (const problem of problems) problem.explain();
  expect(solver.transaction().steps().map(spell)).toEqual(["b-1"]);
});

it("lists the rules with their reasons, and a proof", () => {
  const [problem] = solve(clash, ["install app"]).problems;
  expect(problem.rules().map((rule) => rule.info().type)).toEqual(["pkgRequires", "pkgSameName"]);
  expect(
    problem
      .rules({ all: true })
      .map((rule) => rule.type)
      .sort(),
  ).toEqual(["job", "pkg", "pkg", "update"]);
  expect(
    problem
      .proof()
      .map(({ rule, decided }) => [rule.type, decided && `${decided.installed ? "+" : "-"}${spell(decided.solvable)}`]),
  ).toEqual([
    ["update", "+lib-2"],
    ["job", "+app-1"],
    ["pkg", "-lib-1"],
    ["pkg", undefined],
  ]);
});

it("gives every origin of a rule", () => {
  const [problem] = solve({ available: ["a 1; conflicts: b", "b 1; obsoletes: a"] }, [
    "install a",
    "install b",
  ]).problems;
  expect(
    problem
      .mainRule()
      .allInfos()
      .map(({ type, solvable }) => [type, solvable.name]),
  ).toEqual([
    ["pkgConflicts", "a"],
    ["pkgObsoletes", "b"],
  ]);
});

it("stays usable after the solver has gone on, but not after the pool has changed", () => {
  const { solver, pool, problems } = solve({ available: ["a 1; requires: gone", "b 1", "c 1; requires: gone"] }, [
    "install a",
    "install c",
  ]);
  solver.solve([job(pool, "install b")]);
  expect(problems[0].solutions().map(String)).toEqual(["do not ask to install a"]);
  find(pool, "b-1").disabled = true;
  expect(() => problems[1].solutions()).toThrow(expect.objectContaining({ code: "POOL_CHANGED" }));
});
