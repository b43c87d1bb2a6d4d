import { type Distribution, Pool, type Solvable } from "@solvkit/core";
import { loadFile } from "@solvkit/readers/node";
import { Solver } from "@solvkit/solver";
import { agreement, ensure } from "../harness/check.js";

/** Packages to install from real repositories into an empty system. */
export interface RealPlan {
  readonly dist: Distribution;
  readonly arch: string;
  readonly files: readonly string[];
  /** Globs of names. Those that cannot be installed with the rest are left out. */
  readonly install: readonly string[];
}

/** For each requirement of a part of the list, its providers in the plan. */
function needsOf(solvable: Solvable, part: "all" | "marked", place: ReadonlyMap<Solvable, number>): Solvable[][] {
  return solvable
    .lookupDeps("solvable:requires", part)
    .map((dep) => solvable.pool.whatProvides(dep).filter((provider) => place.has(provider)))
    .filter((providers) => providers.length > 0 && !providers.includes(solvable));
}

/** Checks the native order of a plan against the packages' own requirements, without the order graph. */
export async function checkRealPlan({ dist, arch, files, install }: RealPlan): Promise<string> {
  const pool = new Pool({ dist, arch });
  for (const file of files) await loadFile(pool.addRepo(file), file);
  const solver = new Solver(pool);
  const jobs = install.flatMap((glob) => pool.select(glob, { by: ["name"] }).jobs("install", { weak: true }));
  ensure(solver.solve(jobs).length === 0, "The plan has problems");
  const plan = solver.transaction().operations();
  const place = new Map(plan.map(({ solvable }, at) => [solvable, at]));
  ensure(place.size >= 500, `The plan has only ${place.size} packages`);
  const leadsTo = (start: Solvable, goal: Solvable, part: "all" | "marked"): boolean => {
    const reached = new Set([start]);
    for (const member of reached) for (const next of needsOf(member, part, place).flat()) reached.add(next);
    return reached.has(goal);
  };
  const faults = plan.flatMap(({ solvable }, at) => {
    const early = (["marked", "all"] as const).flatMap((part) =>
      needsOf(solvable, part, place)
        .flat()
        .filter((provider) => (place.get(provider) ?? 0) > at && !leadsTo(provider, solvable, part)),
    );
    return early.length > 0 ? `${solvable} comes before ${early[0]}` : [];
  });
  return agreement(
    plan.length,
    faults,
    "packages follow their pre-dependencies, and their dependencies outside cycles",
  );
}
