import type { Fields, Package, Request, Scenario } from "@solvkit/scenarios";
import type { Random } from "../../harness/random.js";
import { advisories, installSpec, kernels, repositories, type Spelling, spell } from "../rpm/spell.js";
import { Subjects, sometimes, weighted } from "../world/choices.js";
import { installedPackages, inventWorld, listFields } from "../world/world.js";

const VERBS = {
  install: 35,
  remove: 13,
  swap: 3,
  upgrade: 12,
  update: 6,
  dup: 13,
  fix: 5,
  downgrade: 3,
  autoremove: 4,
  again: 3,
  build: 3,
};
const FOREIGN_ARCH = "i586";

function configuration(random: Random, subjects: Subjects, hasKernels: boolean): Fields {
  const settings = [
    ...["solver.onlyRequires = true", "solver.allowVendorChange = true", "solver.dupAllowVendorChange = false"],
    ...["solver.dupAllowDowngrade = false", "solver.dupAllowNameChange = false", "solver.focus = Update"],
  ].filter(() => random.chance(0.06));
  if (hasKernels) settings.push("multiversion = provides:multiversion(kernel)");
  const lock = `type: package\nmatch_type: glob\nsolvable_name: ${subjects.available().name.slice(0, 4)}*\n`;
  return {
    ...(settings.length > 0 && { "etc/zypp/zypp.conf": `[main]\n${settings.join("\n")}\n` }),
    ...sometimes(random, 0.08, { "etc/zypp/locks": lock }),
    ...sometimes(random, 0.08, { "etc/zypp/vendors.d/local": "[main]\nvendors = suse,Elsewhere\n" }),
  };
}

function request(random: Random, verb: keyof typeof VERBS, subjects: Subjects): Request {
  const spec = (): string => installSpec(random, subjects, FOREIGN_ARCH, "=");
  const weak = sometimes(random, 0.15, { recommends: false });
  const requests: Record<typeof verb, Request> = {
    install: { install: subjects.several(spec), ...weak, ...sometimes(random, 0.2, { allowErasing: true }) },
    remove: {
      remove: subjects.installedNames(),
      ...sometimes(random, 0.6, { allowErasing: true }),
      ...sometimes(random, 0.4, { cleanDeps: true }),
    },
    swap: { install: [spec()], remove: [subjects.installed().name], ...weak },
    upgrade: { update: "all", ...weak },
    update: { update: subjects.installedNames(), ...weak },
    dup: { distUpgrade: "all", ...weak },
    fix: { update: "all", ...(random.chance(0.6) ? { security: true } : { advisories: ["FIX-1"] }), ...weak },
    downgrade: { downgrade: [subjects.installed().name] },
    autoremove: { autoremove: true },
    again: { reinstall: [subjects.installed().name] },
    build: { buildDep: ["workshop"], ...weak },
  };
  return requests[verb];
}

export function generate(random: Random): Scenario {
  const verb = weighted(random, VERBS);
  const hasOrphans = verb === "autoremove" || random.chance(0.1);
  const world = inventWorld(random, { hasForeignArch: random.chance(0.2), hasOrphans });
  const subjects = new Subjects(random, world);
  const spelling: Spelling = {
    foreignArch: FOREIGN_ARCH,
    vendors: ["SUSE LLC", random.pick(["SUSE LLC", "SUSE LLC", "SUSE Linux GmbH", "openSUSE"]), "Elsewhere"],
    byPath: sometimes(random, 0.3, subjects.available().name),
  };
  const kernel = sometimes(random, 0.1, kernels(random, "multiversion(kernel)", "SUSE LLC"));
  const fields = listFields({ Requires: subjects.several(() => subjects.wanted().name) });
  const sources: Package[] =
    verb === "build" ? [{ name: "workshop", version: "1-1", arch: "src", marks: [], fields }] : [];
  const [base, ...others] = repositories(random, world, spelling);
  const held = random.chance(0.12) ? [subjects.installed().name] : [];
  return {
    comments: [],
    manager: "zypper",
    archs: ["x86_64"],
    repositories: [{ ...base, packages: [...base.packages, ...(kernel?.available ?? []), ...sources] }, ...others],
    installed: [...installedPackages(world, (build) => spell(build, spelling), held), ...(kernel?.installed ?? [])],
    files: {
      ...configuration(random, subjects, kernel !== undefined),
      ...(verb === "fix" && advisories(random, world, FOREIGN_ARCH)),
    },
    request: request(random, verb, subjects),
  };
}
