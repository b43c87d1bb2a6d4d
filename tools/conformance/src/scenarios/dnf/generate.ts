import type { Fields, Request, Scenario } from "@solvkit/scenarios";
import type { Random } from "../../harness/random.js";
import { advisories, installSpec, kernels, repositories, type Spelling, spell } from "../rpm/spell.js";
import { Subjects, sometimes, weighted } from "../world/choices.js";
import { installedPackages, inventWorld } from "../world/world.js";

const VERBS = {
  install: 36,
  remove: 13,
  upgrade: 14,
  update: 7,
  sync: 10,
  fix: 6,
  downgrade: 5,
  autoremove: 5,
  again: 4,
};
const FOREIGN_ARCH = "i686";

function configuration(random: Random, subjects: Subjects): Fields {
  const settings = [
    `best=${random.pick(["True", "False"])}`,
    "install_weak_deps=False",
    `excludepkgs=${subjects.available().name}`,
    `exclude_from_weak=${subjects.available().name}`,
    "installonly_limit=2",
    "multilib_policy=all",
    "obsoletes=False",
    "allow_vendor_change=False",
  ].filter((_, at) => random.chance(at === 0 ? 0.5 : 0.06));
  return {
    ...(settings.length > 0 && { "etc/dnf/dnf.conf": `[main]\n${settings.join("\n")}\n` }),
    ...sometimes(random, 0.12, { "etc/dnf/protected.d/local.conf": `${subjects.installed().name}\n` }),
  };
}

function request(random: Random, verb: keyof typeof VERBS, subjects: Subjects): Request {
  const options = {
    ...sometimes(random, 0.3, { allowErasing: true }),
    ...sometimes(random, 0.15, { recommends: false }),
    ...sometimes(random, 0.15, { best: random.chance(0.7) }),
  };
  const requests: Record<typeof verb, Request> = {
    install: { install: subjects.several(() => installSpec(random, subjects, FOREIGN_ARCH, "-")), ...options },
    remove: {
      remove: subjects.installedNames(),
      ...sometimes(random, 0.6, { allowErasing: true }),
      ...sometimes(random, 0.4, { cleanDeps: true }),
    },
    upgrade: { update: "all", ...options },
    update: { update: subjects.installedNames(), ...options },
    sync: { distUpgrade: random.chance(0.75) ? "all" : subjects.installedNames(), ...options },
    fix: { update: "all", ...(random.chance(0.6) ? { security: true } : { advisories: ["FIX-1"] }), ...options },
    downgrade: { downgrade: [subjects.installed().name], ...options },
    autoremove: { autoremove: true },
    again: { reinstall: [subjects.installed().name] },
  };
  return requests[verb];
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
  const [base, ...others] = repositories(random, world, spelling);
  return {
    comments: [],
    manager: "dnf",
    archs: ["x86_64"],
    repositories: [{ ...base, packages: [...base.packages, ...(kernel?.available ?? [])] }, ...others],
    installed: [...installedPackages(world, (build) => spell(build, spelling), []), ...(kernel?.installed ?? [])],
    files: { ...configuration(random, subjects), ...(verb === "fix" && advisories(random, world, FOREIGN_ARCH)) },
    request: request(random, verb, subjects),
  };
}
