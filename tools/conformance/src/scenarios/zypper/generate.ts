import type { Package, Request, Scenario } from "@solvkit/scenarios";
import type { Random } from "../../harness/random.js";
import { archOf, installSpec, kernels, repositories, type Spelling, spell } from "../rpm/spell.js";
import { versionText } from "../world/build.js";
import { Subjects, sometimes, weighted } from "../world/choices.js";
import { installedPackages, inventWorld, listFields, type World, type WorldOptions } from "../world/world.js";
import { configuration } from "./configuration.js";
import { patchRequest, withPatches } from "./patches.js";

const VERBS = {
  install: 35,
  remove: 13,
  swap: 3,
  upgrade: 12,
  update: 8,
  dup: 13,
  fix: 10,
  verify: 1,
  downgrade: 3,
  autoremove: 4,
  again: 3,
  build: 3,
};
const FOREIGN_ARCH = "i586";

/** A SPEC in one of the forms that only zypper has. */
function ownSpec(random: Random, subjects: Subjects): string {
  const build = subjects.wanted();
  const [name, version, arch] = [build.name, versionText(build.version), archOf(build, FOREIGN_ARCH)];
  return random.pick([
    `${name}-${build.version}`,
    `${name}-${version}.${arch}`,
    `${name}.${arch}-${version}`,
    `${name}.${arch}>=${build.version}`,
    `${name}!=${build.version}`,
    `${random.pick(["base", "updates", "extra"])}:${name}`,
    `${random.pick(["+", "package:"])}${name}`,
    `${name.slice(0, 3)}*.${arch}`,
    `${subjects.virtual()}>=${build.version}`,
  ]);
}

function request(random: Random, verb: keyof typeof VERBS, subjects: Subjects, hasKernels: boolean): Request {
  const kernel = (): string | undefined =>
    hasKernels
      ? sometimes(random, 0.5, random.pick(["kernel", "kernel", `kernel=${random.between(1, 4)}`]))
      : undefined;
  const spec = (): string =>
    kernel() ?? (random.chance(0.2) ? ownSpec(random, subjects) : installSpec(random, subjects, FOREIGN_ARCH, "="));
  const present = (): string => kernel() ?? (random.chance(0.15) ? spec() : subjects.installed().name);
  const weak = sometimes(random, 0.18, { recommends: random.chance(0.2) });
  const force = sometimes(random, 0.2, { allowErasing: true });
  const requests: Record<typeof verb, Request> = {
    install: { install: subjects.several(spec), ...weak, ...force },
    remove: {
      remove: subjects.several(present),
      ...sometimes(random, 0.6, { allowErasing: true }),
      ...sometimes(random, 0.4, { cleanDeps: true }),
    },
    swap: { install: [spec()], remove: [subjects.installed().name], ...weak, ...force },
    upgrade: { update: "all", ...weak, ...force },
    update: { update: subjects.several(present), ...weak, ...force },
    dup: { distUpgrade: "all", ...weak, ...force },
    fix: { ...patchRequest(random), ...weak, ...force },
    verify: { verify: "all" },
    downgrade: { downgrade: [subjects.installed().name] },
    autoremove: { autoremove: true },
    again: { reinstall: [subjects.installed().name] },
    build: { buildDep: ["workshop"], ...weak },
  };
  return requests[verb];
}

/** zypper's summary shows only one of two packages that differ in nothing but architecture, so none such are installed. */
function legibleWorld(random: Random, options: WorldOptions): World {
  const world = inventWorld(random, options);
  const labels = new Set(world.installed.map(({ build }) => `${build.name} ${build.version}`));
  return labels.size === world.installed.length ? world : legibleWorld(random, options);
}

export function generate(random: Random): Scenario {
  const verb = weighted(random, VERBS);
  const hasOrphans = verb === "autoremove" || random.chance(0.1);
  const world = legibleWorld(random, { hasForeignArch: random.chance(0.2), hasOrphans });
  const subjects = new Subjects(random, world);
  const spelling: Spelling = {
    foreignArch: FOREIGN_ARCH,
    vendors: ["SUSE LLC", random.pick(["SUSE LLC", "SUSE LLC", "SUSE Linux GmbH", "suse", "openSUSE"]), "Elsewhere"],
    byPath: sometimes(random, 0.3, subjects.available().name),
  };
  const kernel = sometimes(random, 0.1, kernels(random, "multiversion(kernel)", "SUSE LLC"));
  const fields = listFields({ Requires: subjects.several(() => subjects.wanted().name) });
  const sources: Package[] =
    verb === "build" ? [{ name: "workshop", version: "1-1", arch: "src", marks: [], fields }] : [];
  const [base, ...others] = repositories(random, world, spelling);
  const hasPatches = verb === "fix" || random.chance(0.15);
  const patched = others.map((one) =>
    hasPatches && one.name === "updates" ? withPatches(random, one) : ([one, {}] as const),
  );
  const held = random.chance(0.12) ? [subjects.installed().name] : [];
  return {
    comments: [],
    manager: "zypper",
    archs: ["x86_64"],
    repositories: [
      { ...base, packages: [...base.packages, ...(kernel?.available ?? []), ...sources] },
      ...patched.map(([one]) => one),
    ],
    installed: [...installedPackages(world, (build) => spell(build, spelling), held), ...(kernel?.installed ?? [])],
    files: {
      ...configuration(random, subjects, kernel !== undefined),
      ...Object.assign({}, ...patched.map(([, files]) => files)),
    },
    request: request(random, verb, subjects, kernel !== undefined),
  };
}
