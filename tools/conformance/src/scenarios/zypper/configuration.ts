import type { Fields } from "@solvkit/scenarios";
import type { Random } from "../../harness/random.js";
import { type Subjects, sometimes } from "../world/choices.js";

const SETTINGS = [
  "solver.onlyRequires = true",
  "solver.allowVendorChange = true",
  "solver.dupAllowVendorChange = false",
  "solver.dupAllowDowngrade = false",
  "solver.dupAllowNameChange = false",
  "solver.dupAllowArchChange = false",
  "solver.cleandepsOnRemove = true",
  "locksfile.apply = false",
];
const VENDOR_GROUPS = ["suse,Elsewhere", "suse, openSUSE", "else,SUSE LLC", "opensuse,elsewhere", "open,suse"];

function lock(random: Random, subjects: Subjects): string {
  const { name } = random.chance(0.5) ? subjects.installed() : subjects.available();
  const query = random.pick([
    `match_type: glob\nsolvable_name: ${name.slice(0, 4)}*`,
    `match_type: exact\nsolvable_name: ${name}`,
    `match_type: exact\ncase_sensitive: ${random.pick(["on", "off"])}\nsolvable_name: ${name.toUpperCase()}`,
    `match_type: regex\nsolvable_name: ^${name.slice(0, 3)}.*[a-m]$`,
    `match_type: word\nsolvable_name: ${name}`,
    `solvable_name: ${name.slice(1, 5)}`,
    `query_string: ${name}\nsolvable_name:\nsolvable_summary:`,
    `match_type: exact\nsolvable_provides: ${subjects.virtual()}`,
    "solvable_arch: i586",
  ]);
  const limits = [
    sometimes(random, 0.7, "type: package"),
    sometimes(random, 0.3, `version: ${random.pick(["", "== ", "!= ", "> ", ">= ", "< "])}${random.between(1, 3)}`),
    sometimes(random, 0.15, `repo: ${random.pick(["base", "updates", "extra"])}`),
    sometimes(random, 0.15, `install_status: ${random.pick(["installed", "not-installed"])}`),
  ];
  return `${[query, ...limits].filter(Boolean).join("\n")}\n`;
}

/** Some of the files in `etc/zypp`. */
export function configuration(random: Random, subjects: Subjects, hasKernels: boolean): Fields {
  const settings = SETTINGS.filter(() => random.chance(0.06));
  if (random.chance(0.12)) settings.push(`solver.focus = ${random.pick(["Update", "Installed", "Job"])}`);
  const multiversion = sometimes(random, 0.9, random.pick(["provides:multiversion(kernel)", "kernel"]));
  const isDropIn = random.chance(0.3);
  if (hasKernels && multiversion && !isDropIn) settings.push(`multiversion = ${multiversion}`);
  const locks = subjects.several(() => lock(random, subjects)).join("\n");
  const check = random.chance(0.7) ? `requires:${subjects.installed().name}` : `conflicts:${subjects.wanted().name}`;
  const recommends = `[solver]\ninstallRecommends = ${random.pick(["yes", "no"])}\n`;
  return {
    ...(settings.length > 0 && { "etc/zypp/zypp.conf": `[main]\n${settings.join("\n")}\n` }),
    ...(hasKernels && multiversion && isDropIn && { "etc/zypp/multiversion.d/kernel": `${multiversion}\n` }),
    ...sometimes(random, 0.18, { "etc/zypp/locks": locks }),
    ...sometimes(random, 0.15, { "etc/zypp/vendors.d/local": `[main]\nvendors = ${random.pick(VENDOR_GROUPS)}\n` }),
    ...sometimes(random, 0.05, {
      [`etc/zypp/${random.pick(["systemCheck", "systemCheck.d/own.check"])}`]: `${check}\n`,
    }),
    ...sometimes(random, 0.05, { "etc/zypp/zypper.conf": recommends }),
  };
}
