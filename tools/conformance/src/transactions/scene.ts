import { Pool, type PoolFlags } from "@solvkit/core";
import type { Random } from "../harness/random.js";

type Lists = "provides" | "obsoletes" | "requires" | "preRequires" | "conflicts" | "recommends" | "suggests";

/** A package of repository 0, which is installed, 1 or 2. */
export interface ScenePackage extends Readonly<Record<Lists, readonly string[]>> {
  readonly repo: number;
  readonly name: string;
  readonly evr: string;
  readonly arch: string;
  readonly vendor: string;
  readonly numbers: Readonly<Record<string, number>>;
  readonly arrays: Readonly<Record<string, readonly string[]>>;
}

/** A pool, and the jobs from which libsolv makes a transaction. Packages are numbered from 2. */
export interface Scene {
  readonly flags: readonly (keyof PoolFlags)[];
  readonly packages: readonly ScenePackage[];
  readonly jobs: readonly (readonly ["install" | "erase", number])[];
  readonly multiversion: readonly string[];
}

const PSEUDO_NAMES = ["patch:p", "pattern:q", "product:r", "application:s"];
const FLAGS = [
  "obsoleteUsesProvides",
  "implicitObsoleteUsesProvides",
  "obsoleteUsesColors",
  "implicitObsoleteUsesColors",
] as const;

function randomPackage(
  random: Random,
  names: readonly string[],
  name: string,
  repo: number,
  density: number,
): ScenePackage {
  const some = (rate: number, make: () => string): string[] => [
    ...new Set([0, 1, 2].filter(() => random.chance(rate)).map(make)),
  ];
  const dep = (): string =>
    random.chance(0.1) ? "virtual" : random.pick(names) + random.pick(["", "", "", "", " >= 2", " < 3"]);
  const preRequires = some(density / 3, () =>
    random.chance(0.4) ? random.pick(["/bin/sh", "/sbin/ldconfig"]) : dep(),
  );
  const extras = ["virtual", "virtual", "/bin/sh", random.pick(names)];
  return {
    repo,
    name,
    evr: `${random.pick(["1", "2", "2", "0:2", "3"])}-1`,
    arch: random.pick(["x86_64", "x86_64", "x86_64", "i686", "noarch"]),
    vendor: random.pick(["north", "north", "north", "south", ""]),
    provides: some(0.1, () => (random.chance(0.03) ? "libsolv-self-destruct-pkg()" : random.pick(extras))),
    obsoletes: repo === 0 ? [] : some(0.1, dep),
    requires: some(density, dep).filter((text) => !preRequires.includes(text)),
    preRequires,
    conflicts: some(density / 4, dep),
    recommends: some(density / 4, dep),
    suggests: some(density / 5, dep),
    numbers: {
      "solvable:installsize": random.below(5000),
      "solvable:buildtime": random.pick([100, 100, 200]),
      "solvable:medianr": random.pick([1, 1, 1, 1, 2]),
    },
    arrays: {
      "solvable:triggers": some(0.03, dep),
      "solvable:prereq_ignoreinst": preRequires.filter(() => random.chance(0.15)),
    },
  };
}

/** A small system and some changes to it. */
export function randomScene(random: Random): Scene {
  const names = [
    ..."abcdefghijkl".slice(0, random.between(2, 12)),
    ...random.sample(PSEUDO_NAMES, random.pick([0, 0, 2])),
  ];
  const density = random.pick([0.15, 0.3, 0.6]);
  const packages = [0, 1, 2].flatMap((repo) => {
    const share = random.pick(repo === 0 ? [0, 0.5, 0.9] : [0.3, 0.7]);
    const own = random
      .sample([...names, ...random.sample(names, 2)], names.length + 2)
      .filter(() => random.chance(share));
    return own.map((name) => randomPackage(random, names, name, repo, density));
  });
  const jobs = packages.flatMap(({ repo }, at) =>
    random.chance(repo === 0 ? 0.25 : 0.8) ? [[repo === 0 ? "erase" : "install", at + 2] as const] : [],
  );
  return {
    flags: FLAGS.filter(() => random.chance(0.2)),
    packages,
    jobs: random.sample(jobs, jobs.length),
    multiversion: random.sample(names, random.pick([0, 0, 1, 2])),
  };
}

/** The pool of a scene. */
export function poolOf(scene: Scene): Pool {
  const flags = Object.fromEntries(scene.flags.map((flag) => [flag, true]));
  const pool = new Pool({ policy: "libsolv", arch: "x86_64", flags });
  const repos = ["system", "one", "two"].map((name) => pool.addRepo(name));
  pool.installed = repos[0];
  for (const init of scene.packages) {
    const solvable = repos[init.repo].addSolvable(init);
    const data = repos[init.repo].addRepodata();
    for (const [key, value] of Object.entries(init.numbers)) data.setNum(solvable, key, value);
    for (const [key, deps] of Object.entries(init.arrays)) {
      for (const dep of deps) data.addId(solvable, key, pool.parseDep(dep));
    }
  }
  return pool;
}
