import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { checkInstallability } from "./check/installability.js";
import { Solver } from "./solver.js";
import { job, world } from "./testing/world.js";

const name = fc.constantFrom("a", "b", "c", "d");
const version = fc.integer({ min: 1, max: 3 });
const atom = fc.record({
  name: fc.oneof(name, name, fc.constant("v")),
  op: fc.constantFrom("", "", "<", ">=", "="),
  version,
});
const dependency = fc.oneof(
  { arbitrary: atom, weight: 3 },
  fc.record({ left: atom, op: fc.constantFrom("or", "or", "and", "if", "unless"), right: atom }),
);
const some = (arbitrary, maxLength) => fc.array(arbitrary, { maxLength });
const pkg = fc.record({
  name,
  version,
  provides: some(version, 1),
  requires: some(dependency, 2),
  conflicts: some(atom, 1),
  recommends: some(atom, 1),
});
const scenario = fc.record({
  dist: fc.constantFrom("rpm", "deb", "arch"),
  policy: fc.constantFrom("native", "libsolv"),
  packages: fc.uniqueArray(pkg, { minLength: 3, maxLength: 9, selector: (p) => p.name + p.version }),
  installedCount: fc.nat(3),
  jobs: fc.array(fc.tuple(fc.constantFrom("install", "install", "erase"), name), { minLength: 1, maxLength: 3 }),
});
const SETTINGS = { seed: 20_261_220, numRuns: 800 };

const spellDep = (dep) =>
  dep.left
    ? `(${spellDep(dep.left)} ${dep.op} ${spellDep(dep.right)})`
    : dep.op
      ? `${dep.name} ${dep.op} ${dep.version}`
      : dep.name;

function spellPackage(p) {
  const lists = {
    provides: p.provides.map((v) => `v = ${v}`),
    requires: p.requires.map(spellDep),
    conflicts: p.conflicts.map(spellDep),
    recommends: p.recommends.map(spellDep),
  };
  return [
    `${p.name} ${p.version}`,
    ...Object.entries(lists).flatMap(([key, deps]) => (deps.length > 0 ? [`${key}: ${deps.join(", ")}`] : [])),
  ].join("; ");
}

function holds(dep, system) {
  if (dep.left) {
    const [left, right] = [holds(dep.left, system), holds(dep.right, system)];
    return { or: left || right, and: left && right, if: left || !right, unless: left && !right }[dep.op];
  }
  const fits = (v) => ({ "": true, "<": v < dep.version, ">=": v >= dep.version, "=": v === dep.version })[dep.op];
  return system.some((p) => (dep.name === "v" ? p.provides.some(fits) : p.name === dep.name && fits(p.version)));
}

function isConsistent(system) {
  return system.every((p) => {
    const others = system.filter((q) => q !== p);
    return (
      others.every((q) => q.name !== p.name) &&
      p.requires.every((dep) => holds(dep, system)) &&
      !p.conflicts.some((dep) => holds(dep, others))
    );
  });
}

const subsets = (items) => items.reduce((all, item) => all.flatMap((set) => [set, [...set, item]]), [[]]);

/** Installed packages may be updated, but not downgraded or erased, unless a job erases them. */
function setUp({ dist, policy, packages, installedCount, jobs }) {
  const installed = isConsistent(packages.slice(0, installedCount)) ? packages.slice(0, installedCount) : [];
  const pool = world({
    dist,
    policy,
    installed: installed.map(spellPackage),
    available: packages.slice(installed.length).map(spellPackage),
  });
  const meetsJobs = (system) =>
    jobs.every(([action, wanted]) => system.some((p) => p.name === wanted) === (action === "install"));
  const survives = (old, system) =>
    jobs.some(([action, erased]) => action === "erase" && erased === old.name) ||
    system.some((p) => p.name === old.name && p.version >= old.version);
  const isValid = (system) =>
    isConsistent(system) && meetsJobs(system) && installed.every((old) => survives(old, system));
  const systemAfter = (solver) => {
    const changed = new Set(solver.transaction().steps());
    return packages.filter((_, at) => pool.solvables()[at].isInstalled !== changed.has(pool.solvables()[at]));
  };
  return { pool, isValid, systemAfter, jobs: jobs.map((words) => job(pool, words.join(" "))) };
}

describe("against brute force", () => {
  it("finds a plan exactly when there is one, and the plan is valid", () => {
    fc.assert(
      fc.property(scenario, (given) => {
        const { pool, jobs, isValid, systemAfter } = setUp(given);
        const solver = new Solver(pool);
        const isSolved = solver.solve(jobs).length === 0;
        expect(isSolved).toBe(subsets(given.packages).some(isValid));
        expect(isConsistent(systemAfter(solver))).toBe(true);
        if (isSolved) expect(isValid(systemAfter(solver))).toBe(true);
      }),
      SETTINGS,
    );
  });

  it("offers solutions that each remove the problem, and explains it", () => {
    const fingerprint = (problem) =>
      problem
        .rules({ all: true })
        .map((rule) => String(rule).replace(/ \d+:/, rule.info().job ? ` ${rule.info().job}` : ""))
        .sort()
        .join();
    fc.assert(
      fc.property(scenario, (given) => {
        const { pool, jobs } = setUp({
          ...given,
          jobs: [...new Map(given.jobs.map((words) => [words.join(), words])).values()],
        });
        const solver = new Solver(pool);
        for (const problem of solver.solve(jobs)) {
          expect(problem.solutions()).not.toEqual([]);
          expect(problem.explanation().causes).not.toEqual([]);
          for (const solution of problem.solutions())
            expect(solver.solve(solution.apply(jobs)).map(fingerprint)).not.toContain(fingerprint(problem));
        }
      }),
      SETTINGS,
    );
  });

  it("calls exactly those packages broken that no consistent system has", () => {
    fc.assert(
      fc.property(scenario, (given) => {
        const { pool } = setUp({ ...given, installedCount: 0 });
        const usable = new Set(subsets(given.packages).filter(isConsistent).flat());
        const { broken } = checkInstallability(pool);
        expect(broken.map(({ solvable }) => solvable.name + solvable.evr)).toEqual(
          given.packages.filter((p) => !usable.has(p)).map((p) => p.name + p.version),
        );
        for (const { summary } of broken) expect(summary).toMatch(/^(needs|conflicts) /);
      }),
      SETTINGS,
    );
  });
});
