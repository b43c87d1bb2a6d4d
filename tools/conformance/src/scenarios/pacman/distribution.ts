import type { Package, Repository } from "@solvkit/scenarios";
import type { Random } from "../../harness/random.js";
import { type Build, newest, type Relation, versionText } from "../world/build.js";
import { Subjects } from "../world/choices.js";
import { installedPackages, inventWorld, listFields, type World } from "../world/world.js";
import { GROUPS, type Packages } from "./tangle.js";

function relation({ name, operator, version = 0 }: Relation): string {
  return operator ? `${name}${operator}${versionText(version)}` : name;
}

function spell(build: Build, members: readonly string[]): Package {
  const { name, kind, version } = build;
  const fields = listFields({
    depends: build.requires.map(([first]) => relation(first)),
    optdepends: [...build.recommends, ...build.suggests].map((weak) => weak.name),
    provides: build.provides.map(relation),
    conflicts: [...build.conflicts, ...build.replaces].map(relation),
    replaces: build.replaces.map(relation),
    groups: members.includes(name) ? [GROUPS[0]] : [],
  });
  return { name, version: versionText(version), arch: kind === "data" ? "any" : "x86_64", marks: [], fields };
}

/** A database has one version of a name, and the first database that has a name decides. */
function repositories(random: Random, { base, updates, extra }: World, members: readonly string[]): Repository[] {
  const current = newest([...base, ...updates]);
  const inCore = new Set(current.filter(() => random.chance(0.6)));
  const layout: Record<string, readonly Build[]> = random.chance(0.7)
    ? { core: [...inCore], extra: current.filter((build) => !inCore.has(build)) }
    : { testing: updates, core: base };
  const all = Object.entries(random.chance(0.5) ? { custom: extra, ...layout } : { ...layout, custom: extra });
  return all
    .filter(([, builds]) => builds.length > 0)
    .map(([name, builds]) => ({
      name,
      attributes: {},
      packages: newest(builds).map((build) => spell(build, members)),
    }));
}

/** A distribution with a history, and a consistent system that lags behind it. */
export function inventDistribution(random: Random, hasOrphans: boolean): Packages {
  const world = inventWorld(random, { hasForeignArch: false, hasOrphans, hasAlternatives: false });
  const subjects = new Subjects(random, world);
  const members = [subjects.available().name, ...subjects.several(() => subjects.available().name)];
  return {
    repositories: repositories(random, world, members),
    installed: installedPackages(world, (build) => spell(build, members), []),
  };
}
