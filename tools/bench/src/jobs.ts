import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { GROWTH } from "./growth.js";
import { HEADLINE } from "./headline.js";
import { centos, DESKTOPS, debian, randomNames } from "./inputs.js";
import { measure, NODE, ownPath } from "./measure.js";
import { against, ensureSameAnswer, type Job, race, type Settings } from "./race.js";
import { renamed } from "./rename.js";
import { describeCost, megabytes, type Row } from "./report.js";
import { installcheck, libsolv, ownCheck, ownInstall, ownSolves, type Side } from "./sides.js";
import { TOOLS } from "./tools.js";

function debianCheck(settings: Settings): Row[] {
  const main = debian(settings.folder);
  const sides = [ownCheck(main), installcheck(main)] as const;
  return against("`check` of Debian main", { mustReach: 0.5, aim: 0.3 }, sides, settings);
}

function centosCheck(settings: Settings): Row[] {
  const sides = [ownCheck(centos()), libsolv("check", centos())] as const;
  return against("`check` of the CentOS pair", { mustReach: 0.25, aim: 0.05 }, sides, settings);
}

/** A leak of 100 bytes a solve reaches this. Compiled code comes and goes by less. */
const NO_GROWTH_MEGABYTES = 1;

function liveMemory({ folder }: Settings): Row[] {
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

function service({ folder }: Settings): Row[] {
  const { arch, files } = debian(folder);
  const command = [NODE, ownPath("dist/service.js"), arch, files[0], join(folder, "cache")];
  // The first run fills the cache.
  measure(command, folder);
  const { unknown, blocks }: { unknown: number; blocks: Record<string, number> } = JSON.parse(
    measure(command, folder).output(),
  );
  return [
    { title: "In a service: an unknown name", value: unknown, unit: " ms", mustReach: 20 },
    ...Object.entries(blocks).map(
      ([query, value]): Row => ({ title: `The longest that \`${query}\` blocks`, value, unit: " ms", mustReach: 50 }),
    ),
  ];
}

/** Every job by its name, in groups, in the order of the table. */
export const GROUPS: Readonly<Record<string, Readonly<Record<string, Job>>>> = {
  headline: HEADLINE,
  tools: TOOLS,
  check: { "check-debian": debianCheck, "check-centos": centosCheck },
  service: { queries: service, memory: liveMemory },
  growth: { ...GROWTH, scale: tenCopies },
};
