import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { centos, DESKTOPS, debian, randomNames } from "./inputs.js";
import { measure } from "./measure.js";
import { ensureSameAnswer, race, type Settings } from "./race.js";
import { renamed } from "./rename.js";
import { describeCost, megabytes, type Row } from "./report.js";
import { installcheck, libsolv, ownCheck, ownInstall, ownSolves, type Side } from "./sides.js";

interface Targets {
  readonly mustReach: number;
  readonly aim: number;
  readonly peakMegabytes?: number;
}

function againstLibsolv(title: string, targets: Targets, sides: readonly [Side, Side], settings: Settings): Row[] {
  const { first, second, ratio } = race(sides, settings);
  const { mustReach, aim, peakMegabytes } = targets;
  const time: Row = {
    title,
    own: describeCost(first),
    peer: describeCost(second),
    value: ratio,
    unit: "×",
    mustReach,
    aim,
  };
  if (peakMegabytes === undefined) return [time];
  return [time, { title: "Its peak memory", value: megabytes(first.peakBytes), unit: " MB", mustReach: peakMegabytes }];
}

function debianCold(settings: Settings): Row[] {
  const main = debian(settings.folder);
  return againstLibsolv(
    `Unpacked Debian main, no cache, install ${DESKTOPS.join(" ")}`,
    { mustReach: 1.25, aim: 0.75, peakMegabytes: 200 },
    [ownInstall(main, DESKTOPS), libsolv("install", main, DESKTOPS)],
    settings,
  );
}

function centosCold(settings: Settings): Row[] {
  const names = ["dnf", "openssh-server"];
  return againstLibsolv(
    `Both CentOS primary.xml.gz, no cache, install ${names.join(" ")}`,
    { mustReach: 1.25, aim: 0.6, peakMegabytes: 200 },
    [ownInstall(centos(), names), libsolv("install", centos(), names)],
    settings,
  );
}

function debianCached(settings: Settings): Row[] {
  const { folder } = settings;
  const [main, solv] = [debian(folder), join(folder, "main.solv")];
  measure(libsolv("convert", main, [solv]).command, folder);
  return againstLibsolv(
    "The Debian job from the cache (libsolv from .solv)",
    { mustReach: 1.25, aim: 0.6, peakMegabytes: 120 },
    [ownInstall(main, DESKTOPS, join(folder, "cache")), libsolv("install", { ...main, files: [solv] }, DESKTOPS)],
    settings,
  );
}

function manySolves(settings: Settings): Row[] {
  const [main, names] = [debian(settings.folder), randomNames(settings.folder)];
  return againstLibsolv(
    "In process: 1,000 random installs on loaded Debian main",
    { mustReach: 0.25, aim: 0.05 },
    [ownSolves("time", main, names), libsolv("many", main, [names])],
    settings,
  );
}

function debianCheck(settings: Settings): Row[] {
  const main = debian(settings.folder);
  const sides = [ownCheck(main), installcheck(main)] as const;
  return againstLibsolv("`check` of Debian main", { mustReach: 0.5, aim: 0.3 }, sides, settings);
}

function centosCheck(settings: Settings): Row[] {
  const sides = [ownCheck(centos()), libsolv("check", centos())] as const;
  return againstLibsolv("`check` of the CentOS pair", { mustReach: 0.25, aim: 0.05 }, sides, settings);
}

/** A leak of 100 bytes a solve reaches this. Compiled code comes and goes by less. */
const NO_GROWTH_MEGABYTES = 1;

function growth({ folder }: Settings): Row[] {
  const { command } = ownSolves("growth", debian(folder), randomNames(folder));
  const { before, after }: { before: number; after: number } = JSON.parse(measure(command, folder).output());
  const own = `${megabytes(before).toFixed(1)} MB, then ${megabytes(after).toFixed(1)} MB`;
  const value = megabytes(after - before);
  return [
    { title: "Growth of live memory over 10,000 solves", own, value, unit: " MB", mustReach: NO_GROWTH_MEGABYTES },
  ];
}

/** The pool and the plan both grow tenfold: the Debian job is asked of each copy. */
function tenCopies(settings: Settings): Row[] {
  const main = debian(settings.folder);
  const text = readFileSync(main.files[0], "utf8");
  const prefixes = Array.from({ length: 10 }, (_, at) => `c${at}-`);
  const pathOf = (prefix: string): string => join(settings.folder, `${prefix}Packages`);
  for (const prefix of prefixes) writeFileSync(pathOf(prefix), renamed(text, prefix));
  const installIn = (copies: readonly string[]): Side =>
    ownInstall(
      { ...main, files: copies.map(pathOf) },
      copies.flatMap((prefix) => DESKTOPS.map((name) => prefix + name)),
    );
  const [model] = prefixes;
  const { first, second, ratio } = race([installIn(prefixes), installIn([model])], settings, (ten, one) =>
    ensureSameAnswer(
      ten,
      prefixes.flatMap((prefix) => one.map((item) => item.replace(model, prefix))),
    ),
  );
  const own = `${describeCost(first)} against ${describeCost(second)}`;
  return [
    { title: "The Debian job in ten renamed copies, against one", own, value: ratio, unit: "×", mustReach: 12 },
    { title: "Its peak memory", value: first.peakBytes / second.peakBytes, unit: "×", mustReach: 12 },
  ];
}

/** Every job, by the name that selects it, in the order of the table. */
export const JOBS: ReadonlyMap<string, (settings: Settings) => Row[]> = new Map([
  ["debian", debianCold],
  ["centos", centosCold],
  ["cached", debianCached],
  ["solves", manySolves],
  ["check-debian", debianCheck],
  ["check-centos", centosCheck],
  ["growth", growth],
  ["scale", tenCopies],
]);
