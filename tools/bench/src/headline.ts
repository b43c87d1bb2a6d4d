// The runs that people make, with default options, against libsolv.

import { appendFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { centos, DESKTOPS, debian, debianSolv, packedDebian, type Repositories, randomNames } from "./inputs.js";
import { measure } from "./measure.js";
import { against, ensureSameAnswer, ensureSamePlan, type Job, runSide, type Settings, type Targets } from "./race.js";
import type { Row } from "./report.js";
import { installedStatus } from "./roots.js";
import { libsolv, ownDefaultInstall, ownInstall, ownSolves, type Side, solvkitCommand } from "./sides.js";

const FIRST_RUN_MEGABYTES = 150;
const CACHED_MEGABYTES = 100;

/** The default policy is the distribution's, so the plans are compared in a run of their own, under libsolv's. */
function raceInstall(title: string, targets: Targets, sides: [Side, Side], model: Side, settings: Settings): Row[] {
  ensureSamePlan(model, sides[1], settings.folder);
  return against(title, targets, sides, settings, () => {});
}

function firstRun(title: string, targets: Targets, input: (folder: string) => Repositories, names: string[]): Job {
  return (settings) => {
    const repositories = input(settings.folder);
    const cache = join(settings.folder, "empty-cache");
    const prepare = (): void => rmSync(cache, { recursive: true, force: true });
    const own = { ...ownDefaultInstall(repositories, names, ["--cache-dir", cache]), prepare };
    const sides: [Side, Side] = [own, libsolv("install", repositories, names)];
    const limits = { ...targets, peakMegabytes: FIRST_RUN_MEGABYTES };
    return raceInstall(title, limits, sides, ownInstall(repositories, names), settings);
  };
}

function cacheOptions(folder: string): string[] {
  return ["--cache-dir", join(folder, "cache")];
}

function cached(targets: Targets, names: readonly string[]): Job {
  return (settings) => {
    const { folder } = settings;
    const own = ownDefaultInstall(debian(folder), names, cacheOptions(folder));
    const sides: [Side, Side] = [own, libsolv("install", debianSolv(folder), names)];
    const limits = { ...targets, peakMegabytes: CACHED_MEGABYTES };
    return raceInstall(
      `From the cache, ${names.join(" ")}`,
      limits,
      sides,
      ownInstall(debian(folder), names),
      settings,
    );
  };
}

function afterChange(settings: Settings): Row[] {
  const { folder } = settings;
  const installed = installedStatus(folder);
  const main = { ...debian(folder), installed };
  let added = 0;
  const prepare = (): void =>
    appendFileSync(
      installed,
      `Package: new-${added++}\nStatus: install ok installed\nVersion: 1\nArchitecture: all\n\n`,
    );
  const own = { ...ownDefaultInstall(main, ["curl"], cacheOptions(folder)), prepare };
  return raceInstall(
    "From the cache, after the installed packages changed",
    { mustReach: 1, aim: 0.7, peakMegabytes: CACHED_MEGABYTES },
    [own, libsolv("install", { ...debianSolv(folder), installed }, ["curl"])],
    ownInstall(main, ["curl"]),
    settings,
  );
}

function misspelt(settings: Settings): Row[] {
  const { folder } = settings;
  const own = { ...ownDefaultInstall(debian(folder), ["crul"], cacheOptions(folder)), status: 1 };
  const sides = [own, { ...libsolv("install", debianSolv(folder), ["crul"]), status: 1 }];
  const [first, second] = sides.map((side) => ({ ...side, read: () => ({ items: ["refused"] }) }));
  const targets = { mustReach: 1, aim: 0.6, peakMegabytes: CACHED_MEGABYTES };
  return against("From the cache, a misspelt name", targets, [first, second], settings);
}

function readSolv(settings: Settings): Row[] {
  const solv = debianSolv(settings.folder);
  const sides: [Side, Side] = [ownDefaultInstall(solv, ["curl"], ["--no-cache"]), libsolv("install", solv, ["curl"])];
  const targets = { mustReach: 1.25, aim: 1 };
  return raceInstall("Read Debian main as `.solv`", targets, sides, ownInstall(solv, ["curl"]), settings);
}

function writeSolv(settings: Settings): Row[] {
  const { folder } = settings;
  const main = debian(folder);
  const output = join(folder, "written.solv");
  const read = () => ({ items: ["written"] });
  const own = { command: solvkitCommand("convert", main.files[0], "-o", output, "--no-cache"), read };
  const peer = { command: ["sh", "-c", 'exec deb2solv -r < "$0"', main.files[0]], read };
  measure([...own.command, "--policy", "libsolv"], folder);
  const planFrom = (input: Repositories) => runSide(libsolv("install", input, DESKTOPS), folder).items;
  ensureSameAnswer(planFrom({ ...main, files: [output] }), planFrom(main));
  return against("Write Debian main as `.solv`", { mustReach: 1.5, aim: 1 }, [own, peer], settings);
}

function manySolves(settings: Settings): Row[] {
  const [main, names] = [debian(settings.folder), randomNames(settings.folder)];
  const sides = [ownSolves("time", main, names), libsolv("many", main, [names])] as const;
  // libsolv takes seconds for each round, and a loop varies less than a whole process.
  const fewer = { ...settings, runs: Math.min(settings.runs, 3) };
  return against("1,000 solves in one process", { mustReach: 0.12, aim: 0.05 }, sides, fewer);
}

/** The jobs that run when none is named. */
export const HEADLINE: Readonly<Record<string, Job>> = {
  "first-xz": firstRun("First run, Debian `Packages.xz`, curl", { mustReach: 1.25, aim: 0.8 }, packedDebian, ["curl"]),
  "first-unpacked": firstRun("The same, unpacked", { mustReach: 1.25, aim: 0.7 }, debian, ["curl"]),
  "first-centos": firstRun("First run, the CentOS pair", { mustReach: 1, aim: 0.7 }, centos, ["dnf", "openssh-server"]),
  cached: cached({ mustReach: 0.65, aim: 0.5 }, ["curl"]),
  "cached-large": cached({ mustReach: 0.9, aim: 0.5 }, DESKTOPS),
  changed: afterChange,
  misspelt,
  "read-solv": readSolv,
  "write-solv": writeSolv,
  solves: manySolves,
};
