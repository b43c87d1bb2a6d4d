import type { Package, Request, Scenario } from "@solvkit/scenarios";
import type { Random } from "../../harness/random.js";
import { archOf, installSpec, kernels, repositories, type Spelling, spell } from "../rpm/spell.js";
import type { Build } from "../world/build.js";
import { Subjects, sometimes, weighted } from "../world/choices.js";
import { availableIn, installedPackages, inventWorld, type World } from "../world/world.js";
import { configuration, override } from "./configuration.js";
import { advisories, comps, modules, sourcePackages } from "./metadata.js";

const VERBS = {
  install: 28,
  group: 6,
  module: 4,
  remove: 11,
  swap: 2,
  upgrade: 12,
  update: 7,
  sync: 9,
  fix: 7,
  downgrade: 5,
  autoremove: 4,
  again: 3,
  build: 2,
};
const FOREIGN_ARCH = "i686";
const GROUP_SPECS = ["@tools", "@tools", "@hand tools", "@bench", "@Work Bench", "@ext*"];
const MODULE_SPECS = ["lathe", "@lathe", "@lathe:1", "@lathe:2", "@lathe:2/devel", "@lathe/devel", "@lathe:1/*"];
const FILTERS = [
  { security: true },
  { security: true },
  { advisories: ["FIX-1"] },
  { advisories: ["FIX-3"] },
  { cves: ["CVE-2000-2"] },
  { severities: ["Important"] },
];

/** Mostly the name, and at times another of dnf's forms. */
function specOf(random: Random, build: Build): string {
  const { name, version } = build;
  const arch = archOf(build, FOREIGN_ARCH);
  const forms = [
    `${name}.${arch}`,
    `${name}-${version}`,
    `${name}-${version}*`,
    `${name}-${version}-1.*`,
    `${name}-0:${version}-1.${arch}`,
    `${name.slice(0, 4)}*`,
    `${name.slice(0, 3)}*-${version}-?`,
    `${name} = ${version}-1`,
    "nowhere",
  ];
  return random.chance(0.65) ? name : random.pick(forms);
}

function request(random: Random, verb: keyof typeof VERBS, world: World, { byPath }: Spelling): Request {
  const subjects = new Subjects(random, world);
  const options = {
    ...sometimes(random, 0.3, { allowErasing: true }),
    ...sometimes(random, 0.15, { recommends: false }),
    ...sometimes(random, 0.15, { best: random.chance(0.7) }),
    ...sometimes(random, 0.1, { setopt: override(random, subjects) }),
  };
  const obsoleted = availableIn(world).flatMap(({ replaces }) => replaces.map(({ name }) => name));
  const wanted = (): string => {
    if (obsoleted.length > 0 && random.chance(0.15)) return random.pick(obsoleted);
    if (byPath && random.chance(0.1)) return random.pick([`/usr/bin/${byPath}`, `*/bin/${byPath}`]);
    return random.chance(0.5) ? specOf(random, subjects.wanted()) : installSpec(random, subjects, FOREIGN_ARCH, "-");
  };
  const present = (): string[] =>
    subjects.several(() => specOf(random, random.chance(0.9) ? subjects.installed() : subjects.available()));
  const requests: Record<typeof verb, () => Request> = {
    install: () => ({ install: subjects.several(wanted), ...options }),
    group: () => ({ install: [random.pick(GROUP_SPECS)], ...options }),
    module: () => ({ install: [random.pick(MODULE_SPECS)], ...options }),
    remove: () => ({
      remove: present(),
      ...sometimes(random, 0.6, { allowErasing: true }),
      ...sometimes(random, 0.4, { cleanDeps: true }),
    }),
    swap: () => ({ install: [subjects.wanted().name], remove: [subjects.installed().name], ...options }),
    upgrade: () => ({ update: "all", ...options }),
    update: () => ({ update: present(), ...options }),
    sync: () => ({ distUpgrade: random.chance(0.7) ? "all" : present(), ...options }),
    fix: () => ({ update: random.chance(0.85) ? "all" : present(), ...random.pick(FILTERS), ...options }),
    downgrade: () => ({ downgrade: present(), ...options }),
    autoremove: () => ({ autoremove: true }),
    again: () => ({ reinstall: present() }),
    build: () => ({ buildDep: ["forge"], ...options }),
  };
  return requests[verb]();
}

/** Gives some packages the other reasons that dnf's history knows. */
function withReason(random: Random, pkg: Package): Package {
  return random.chance(0.15) ? { ...pkg, marks: [pkg.marks.length > 0 ? "weak" : "group"] } : pkg;
}

export function generate(random: Random): Scenario {
  const verb = weighted(random, VERBS);
  const hasOrphans = verb === "autoremove" || random.chance(0.1);
  const world = inventWorld(random, { hasForeignArch: random.chance(0.25), hasOrphans });
  const subjects = new Subjects(random, world);
  const spelling: Spelling = {
    foreignArch: FOREIGN_ARCH,
    vendors: ["Acme", random.chance(0.2) ? "Acme Updates" : "Acme", "Elsewhere"],
    byPath: sometimes(random, 0.3, subjects.available().name),
  };
  const kernel = sometimes(random, 0.12, kernels(random, "installonlypkg(kernel)", "Acme"));
  const modular = verb === "module" ? modules(random, subjects) : undefined;
  const sources = verb === "build" ? sourcePackages(subjects) : [];
  const [base, ...others] = repositories(random, world, spelling);
  const added = [...(kernel?.available ?? []), ...(modular?.packages ?? []), ...sources];
  const installed = installedPackages(world, (build) => spell(build, spelling), []);
  const mended = [...base.packages, ...added, ...others.flatMap(({ packages }) => packages)].filter(
    ({ name, version }) =>
      version !== "1-1" && (name === "kernel" || installed.some((old) => old.name === name) || random.chance(0.3)),
  );
  return {
    comments: [],
    manager: "dnf",
    archs: ["x86_64"],
    repositories: [{ ...base, packages: [...base.packages, ...added] }, ...others],
    installed: [...installed.map((pkg) => withReason(random, pkg)), ...(kernel?.installed ?? [])],
    files: {
      ...configuration(random, subjects),
      ...(verb === "fix" && advisories(random, mended)),
      ...(verb === "group" && comps(random, subjects)),
      ...modular?.files,
    },
    request: request(random, verb, world, spelling),
  };
}
