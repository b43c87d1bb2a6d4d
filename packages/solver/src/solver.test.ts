import { describe, expect, it } from "vitest";
import { Solver } from "./solver.js";
import { find, job, outcome, plan, solve, spell, world } from "./testing/world.js";

const available = [
  "app 1; requires: x, lib; recommends: docs",
  "a 1; provides: x",
  "b 1; provides: x",
  "lib 1",
  "docs 1",
  "rival 1; conflicts: lib; enhances: app",
];

it("gives the reason for each decision", () => {
  const { solver, pool } = solve({ available }, ["install app"]);
  expect(solver.decisions().map(({ solvable, installed, reason }) => [spell(solvable), installed, reason])).toEqual([
    ["app-1", true, "unitRule"],
    ["lib-1", true, "unitRule"],
    ["rival-1", false, "unitRule"],
    ["a-1", true, "resolve"],
    ["docs-1", true, "weakDep"],
  ]);
  expect(
    solver.describeDecision(find(pool, "docs-1")).weakCauses.map(({ kind, dep, by }) => `${kind} ${dep} ${by.name}`),
  ).toEqual(["recommended docs app"]);
  expect(solver.describeDecision(find(pool, "b-1"))).toBeUndefined();
  expect(solver.decisionsLeadingTo(find(pool, "rival-1")).map(({ solvable }) => solvable.name)).toEqual([
    "app",
    "lib",
    "rival",
  ]);
});

it("does not describe an answer once a priority has changed", () => {
  const { solver, pool } = solve({ available }, ["install app"]);
  pool.repos[1].priority = 5;
  expect(() => solver.decisions()).toThrow(expect.objectContaining({ code: "POOL_CHANGED" }));
});

it("lists the alternatives", () => {
  const [alternative, ...rest] = solve({ available }, ["install app"]).solver.alternatives();
  expect([
    String(alternative),
    alternative.candidates.map(({ solvable, state }) => `${solvable.name} ${state}`),
    rest,
  ]).toEqual(["x, required by app-1.noarch", ["a chosen", "b untried"], []]);
});

it("answers each job as a new solver would, and sees changes to the pool", () => {
  const pool = world({ available });
  const solver = new Solver(pool);
  const again = (text) => outcome({ solver, problems: solver.solve([job(pool, text)]) });
  for (const text of ["install app", "install rival", "install gone", "install app"])
    expect(again(text)).toBe(plan(pool, [text]));
  pool.repos[1].addSolvable({ name: "gone", evr: "1" });
  expect(again("install gone")).toBe("+gone-1");
});

it("sends debug output of the chosen categories", () => {
  const pool = world({ available });
  const lines = [];
  new Solver(pool, {
    debug: (category, message) => lines.push(`${category}: ${message}`),
    debugCategories: ["job", "result"],
  }).solve([job(pool, "install lib")]);
  expect(lines).toEqual(["job: install lib", "result: 0 problems"]);
});

it("refuses an unknown flag, a job of another pool, and a question before the first solve", () => {
  const pool = world({ available });
  expect(() => new Solver(pool, { flags: { allowAll: true } })).toThrow(/Unknown solver flag "allowAll"/);
  expect(() => new Solver(pool).solve([job(world({}), "install a")])).toThrow(
    "install a is not a job of this solver's pool",
  );
  expect(() => new Solver(pool).solve([pool.select("lib").jobs("install")])).toThrow(/a flat list of jobs/);
  expect(() => new Solver(pool).solve([], { timeLimitMs: Number.NaN })).toThrow("NaN is not a time limit");
  expect(() => new Solver(pool).transaction()).toThrow(expect.objectContaining({ code: "NOT_SOLVED" }));
});

describe("a hard problem", () => {
  const holes = [...Array(13).keys()];
  const pigeons = [...holes, 13];
  const pool = world({
    available: pigeons.flatMap((pigeon) => holes.map((hole) => `hole${hole} ${pigeon}; provides: pigeon${pigeon}`)),
  });
  const jobs = pigeons.map((pigeon) => job(pool, `install ~pigeon${pigeon}`));

  it("ends at the time limit, leaving no answer", () => {
    const solver = new Solver(pool);
    expect(() => solver.solve(jobs, { timeLimitMs: 20 })).toThrow(expect.objectContaining({ code: "SOLVE_TIMED_OUT" }));
    expect(() => solver.transaction()).toThrow(expect.objectContaining({ code: "NOT_SOLVED" }));
    expect(solver.solve(jobs.slice(0, 2))).toEqual([]);
  });

  it("ends when it is cancelled", () => {
    const controller = new AbortController();
    const solver = new Solver(pool, { debug: () => controller.abort("enough"), debugCategories: ["analyze"] });
    expect(() => solver.solve(jobs, { signal: controller.signal })).toThrow(
      expect.objectContaining({ code: "SOLVE_ABORTED", cause: "enough" }),
    );
  });
});

describe("large input", () => {
  const chain = (dist, last) => {
    const pool = world({ dist });
    for (let n = 0; n < 100_000; n++)
      pool.repos[1].addSolvable({ name: `p${n}`, evr: "1", requires: n < 99_999 ? [pool.dep(`p${n + 1}`)] : last });
    return pool;
  };

  it.each(["rpm", "deb"])("solves a chain of 100,000 %s packages", (dist) => {
    expect(solve(chain(dist, []), ["install p0"]).solver.transaction().steps()).toHaveLength(100_000);
  });

  it("explains such a chain when its end is broken", () => {
    const lines = solve(chain("rpm", ["gone"]), ["install p0"])
      .problems[0].explain()
      .split("\n");
    expect(lines.slice(-5, -3).map((line) => line.trim())).toEqual([
      "└─ a chain of 99969 more requirements leads to",
      "└─ p99999 1 needs gone, which nothing provides",
    ]);
  });

  it("chooses among 5,000 versions of one name", () => {
    const pool = world({
      installed: ["lib 0"],
      available: ["old 1; requires: lib < 10", "new 1; requires: lib > 4000"],
    });
    for (let n = 1; n <= 5000; n++) pool.repos[1].addSolvable({ name: "lib", evr: String(n) });
    expect(plan(pool, ["update lib"])).toBe("-lib-0 +lib-5000");
    expect(plan(pool, ["update lib", "install old"])).toBe("-lib-0 +lib-9 +old-1");
    expect(solve(pool, ["install old", "install new"]).problems[0].explanation().summary).toBe(
      "Cannot install both old and new.",
    );
  });

  it("rules out thousands of versions that fail alike", () => {
    const pool = world({
      available: [
        "app 1; requires: lib < 10",
        "app 2; requires: lib < 9",
        "low 1; requires: lib < 2500",
        "high 1; requires: lib > 2600",
      ],
    });
    for (let n = 1; n <= 5000; n++)
      pool.repos[1].addSolvable({ name: "lib", evr: String(n), obsoletes: [`lib < ${n}`] });
    expect(plan(pool, ["install lib", "install app"])).toBe("+app-1 +lib-9");
    expect(solve(pool, ["install low", "install high"]).problems[0].explain()).toMatchInlineSnapshot(`
      "Cannot install both low and high.
      ├─ low 1 needs lib < 2500
      │  └─ lib 1 to 2499 (2499 versions)
      └─ high 1 needs lib > 2600
         └─ lib 2601 to 5000 (2400 versions) cannot be installed beside lib 1 to 2499 (2499 versions)
      Ways out:
        1. Do not install high.
        2. Do not install low."
    `);
  });
});
