import type { Fields, Package, Repository, Request, Scenario } from "@solvkit/scenarios";
import type { Random } from "../../harness/random.js";
import { type Build, type Relation, versionText } from "../world/build.js";
import { Subjects, sometimes, weighted } from "../world/choices.js";
import { installedPackages, inventWorld, listFields, type World } from "../world/world.js";

const VERBS = { install: 40, remove: 14, swap: 4, upgrade: 12, update: 4, full: 14, autoremove: 5, again: 3, build: 4 };
const SUITES = ["stable", "stable-updates", "extra", "oak"];

function relation({ name, operator, version = 0 }: Relation): string {
  return operator ? `${name} (${operator === "<" ? "<<" : operator} ${versionText(version)})` : name;
}

function spell(build: Build, extras: Fields = {}): Package {
  const { name, kind, source } = build;
  const hostile = [...build.conflicts, ...build.replaces];
  const lists = listFields({
    Source: source === name ? [] : [source],
    "Multi-Arch": kind === "library" ? ["same"] : [],
    Depends: build.requires.map((alternatives) => alternatives.map(relation).join(" | ")),
    Recommends: build.recommends.map(relation),
    Suggests: build.suggests.map(relation),
    Provides: build.provides.map(relation),
    Conflicts: hostile.filter(({ operator }) => !operator).map(relation),
    Breaks: hostile.filter(({ operator }) => operator).map(relation),
    Replaces: build.replaces.map(relation),
  });
  const arch = build.isForeign ? "i386" : kind === "data" ? "all" : "amd64";
  return { name, version: versionText(build.version), arch, marks: [], fields: { ...lists, ...extras } };
}

function pin(random: Random, subjects: Subjects): string {
  const { name, version, source } = subjects.available();
  const release = random.pick(["release a=stable", "release n=oak", "release a=extra", "release o=Elsewhere"]);
  const [packages, where] = random.pick([
    [name, `version ${version}*`],
    [name, `version ${versionText(version)}`],
    [name, release],
    [`${name.slice(0, 3)}*`, release],
    [`src:${source}`, `version ${version}*`],
    ["*", release],
    ["*", 'origin "extra.invalid"'],
  ]);
  return `Package: ${packages}\nPin: ${where}\nPin-Priority: ${random.pick([-1, 50, 100, 400, 600, 990, 1001])}\n`;
}

function configuration(random: Random, subjects: Subjects): Fields {
  const setting = random.pick([
    'APT::Install-Recommends "false";',
    'APT::Install-Suggests "true";',
    'APT::Default-Release "stable";',
    'APT::AutoRemove::SuggestsImportant "false";',
    `APT::NeverAutoRemove { "^${subjects.installed().name}$"; };`,
  ]);
  return {
    ...sometimes(random, 0.25, { "etc/apt/preferences": subjects.several(() => pin(random, subjects)).join("\n") }),
    ...sometimes(random, 0.2, { "etc/apt/apt.conf.d/50local": `${setting}\n` }),
  };
}

function request(random: Random, verb: keyof typeof VERBS, subjects: Subjects, suites: readonly string[]): Request {
  const spec = (): string => {
    const { name, version, isForeign } = subjects.wanted();
    const qualified = isForeign ? `${name}:i386` : name;
    const forms = {
      plain: qualified,
      version: `${qualified}=${versionText(version)}`,
      suite: `${qualified}/${random.pick(suites)}`,
      virtual: subjects.virtual(),
    };
    return forms[weighted(random, { plain: 15, version: 3, suite: 1, virtual: 1 })];
  };
  const requests: Record<typeof verb, Request> = {
    install: { install: subjects.several(spec) },
    remove: { remove: subjects.installedNames(), ...sometimes(random, 0.35, { cleanDeps: true }) },
    swap: { install: [spec()], remove: [subjects.installed().name] },
    upgrade: { update: "all" },
    update: { update: subjects.installedNames() },
    full: { distUpgrade: "all" },
    autoremove: { autoremove: true },
    again: { reinstall: [subjects.installed().name] },
    build: { buildDep: ["workshop"] },
  };
  if (verb === "autoremove" || verb === "again") return requests[verb];
  return {
    ...requests[verb],
    ...(verb !== "upgrade" && sometimes(random, 0.45, { allowErasing: true })),
    ...(verb !== "remove" && sometimes(random, 0.2, { recommends: false })),
    ...(verb !== "remove" && sometimes(random, 0.08, { targetRelease: random.pick(suites) })),
  };
}

function repositories(random: Random, world: World, extrasOf: (build: Build) => Fields, own: Package[]): Repository[] {
  const packages = (builds: readonly Build[]): Package[] => builds.map((build) => spell(build, extrasOf(build)));
  const manner = random.pick<Fields>([
    {},
    { NotAutomatic: "yes" },
    { NotAutomatic: "yes", ButAutomaticUpgrades: "yes" },
  ]);
  const all: Repository[] = [
    { name: "stable", attributes: { codename: "oak" }, packages: [...packages(world.base), ...own] },
    { name: "stable-updates", attributes: {}, packages: packages(world.updates) },
    { name: "extra", attributes: { origin: "Elsewhere", ...manner }, packages: packages(world.extra) },
  ];
  return all.filter((repository, at) => at === 0 || repository.packages.length > 0);
}

export function generate(random: Random): Scenario {
  const verb = weighted(random, VERBS);
  const hasForeignArch = random.chance(0.25);
  const world = inventWorld(random, { hasForeignArch, hasOrphans: verb === "autoremove" });
  const subjects = new Subjects(random, world);
  const vital = sometimes(random, 0.15, subjects.installed().name);
  const protection = random.pick(["Essential", "Protected", "Important"]);
  const phased = sometimes(random, 0.1, subjects.installed().source);
  const percentage = random.pick(["0", "50"]);
  const important = sometimes(random, 0.2, subjects.available().name);
  const extrasOf = ({ name, source, version }: Build): Fields => ({
    ...(name === vital && { [protection]: "yes" }),
    ...(name === important && { Priority: "important" }),
    ...(source === phased && version === 3 && { "Phased-Update-Percentage": percentage }),
  });
  const fields = listFields({ "Build-Depends": subjects.several(() => subjects.wanted().name) });
  const workshop: Package = { name: "workshop", version: "1-1", arch: "source", marks: [], fields };
  const all = repositories(random, world, extrasOf, verb === "build" ? [workshop] : []);
  const suites = SUITES.filter((suite) => suite === "oak" || all.some(({ name }) => name === suite));
  const held = random.chance(0.15) ? [subjects.installed().name] : [];
  const wish = request(random, verb, subjects, suites);
  return {
    comments: [],
    manager: "apt",
    archs: hasForeignArch ? ["amd64", "i386"] : ["amd64"],
    repositories: all,
    installed: installedPackages(world, (build) => spell(build, extrasOf(build)), held),
    files: configuration(random, subjects),
    request: wish,
  };
}
