import type { Package, Repository, Request, Scenario } from "@solvkit/scenarios";
import type { Random } from "../../harness/random.js";
import { type Build, newest, type Relation, versionText } from "../world/build.js";
import { Subjects, sometimes, weighted } from "../world/choices.js";
import { installedPackages, inventWorld, listFields, type World } from "../world/world.js";

const VERBS = { install: 38, remove: 16, upgrade: 22, both: 8, full: 8, autoremove: 5, again: 3 };
const GROUP = "workshop";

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
    groups: members.includes(name) ? [GROUP] : [],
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

function request(random: Random, verb: keyof typeof VERBS, subjects: Subjects, all: readonly Repository[]): Request {
  const spec = (): string => {
    const { name, version } = subjects.wanted();
    const home = random.pick(all);
    const forms = {
      plain: name,
      version: `${name}>=${version}`,
      repository: `${home.name}/${random.pick(home.packages).name}`,
      virtual: subjects.virtual(),
      group: GROUP,
    };
    return forms[weighted(random, { plain: 14, version: 1, repository: 2, virtual: 2, group: 1 })];
  };
  const erasing = sometimes(random, 0.4, { allowErasing: true });
  const requests: Record<typeof verb, Request> = {
    install: { install: subjects.several(spec), ...erasing },
    remove: { remove: subjects.installedNames(), ...erasing, ...sometimes(random, 0.4, { cleanDeps: true }) },
    upgrade: { update: "all", ...erasing },
    both: { update: "all", install: [spec()], ...erasing },
    full: { distUpgrade: "all", ...erasing },
    autoremove: { autoremove: true },
    again: { reinstall: [subjects.installed().name] },
  };
  return requests[verb];
}

export function generate(random: Random): Scenario {
  const verb = weighted(random, VERBS);
  const world = inventWorld(random, {
    hasForeignArch: false,
    hasOrphans: verb === "autoremove",
    hasAlternatives: false,
  });
  const subjects = new Subjects(random, world);
  const members = [subjects.available().name, ...subjects.several(() => subjects.available().name)];
  const all = repositories(random, world, members);
  const held = random.chance(0.15) ? [subjects.installed().name] : [];
  const setting = random.pick([
    `IgnorePkg = ${subjects.available().name.slice(0, 4)}*`,
    `IgnoreGroup = ${GROUP}`,
    `HoldPkg = ${subjects.installed().name}`,
  ]);
  return {
    comments: [],
    manager: "pacman",
    archs: ["x86_64"],
    repositories: all,
    installed: installedPackages(world, (build) => spell(build, members), held),
    files: { ...sometimes(random, 0.2, { "etc/pacman.conf": `[options]\n${setting}\n` }) },
    request: request(random, verb, subjects, all),
  };
}
