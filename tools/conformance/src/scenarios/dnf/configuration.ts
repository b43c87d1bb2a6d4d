import type { Fields } from "@solvkit/scenarios";
import type { Random } from "../../harness/random.js";
import { type Subjects, sometimes } from "../world/choices.js";

/** Each setting that bears on a plan, with a value that is not its default. */
function settings(random: Random, subjects: Subjects): [string, string][] {
  const { name, version } = subjects.available();
  return [
    ["install_weak_deps", "False"],
    ["excludepkgs", random.pick([name, `${name}-${version}`, `${name.slice(0, 4)}*`, "*.i686"])],
    ["exclude_from_weak", subjects.available().name],
    ["exclude_from_weak_autodetect", "False"],
    ["installonly_limit", random.pick(["2", "2", "0"])],
    ["installonlypkgs", subjects.installed().name],
    ["multilib_policy", "all"],
    ["obsoletes", "False"],
    ["allow_vendor_change", "False"],
    ["protected_packages", subjects.installed().name],
    ["strict", "False"],
    ["group_package_types", random.pick(["mandatory", "mandatory,default,optional"])],
  ];
}

function versionLocks(random: Random, subjects: Subjects): Fields {
  const lines = subjects.several(() => {
    const { name, version } = random.chance(0.7) ? subjects.installed() : subjects.available();
    return random.pick([`${name}-0:${version}-1.*`, `${name}-${version}*`, `!${name}-0:${version + 1}-1.*`]);
  });
  return {
    "etc/dnf/plugins/versionlock.conf": "[main]\nenabled=1\nlocklist=/etc/dnf/plugins/versionlock.list\n",
    "etc/dnf/plugins/versionlock.list": `${lines.join("\n")}\n`,
  };
}

/** The files of dnf's configuration. */
export function configuration(random: Random, subjects: Subjects): Fields {
  const chosen = settings(random, subjects).filter(() => random.chance(0.05));
  const lines = [...chosen, ...(random.chance(0.5) ? [["best", random.pick(["True", "False"])]] : [])];
  return {
    ...(lines.length > 0 && { "etc/dnf/dnf.conf": `[main]\n${lines.map((line) => line.join("=")).join("\n")}\n` }),
    ...sometimes(random, 0.1, { "etc/dnf/protected.d/local.conf": `${subjects.installed().name}\n` }),
    ...sometimes(random, 0.07, versionLocks(random, subjects)),
  };
}

/** One `--setopt`, of the main section or of a repository. */
export function override(random: Random, subjects: Subjects): Fields {
  const [key, value] = random.pick([
    ...settings(random, subjects).filter(([name]) => name !== "protected_packages"),
    ["base.priority", "10"],
    ["base.excludepkgs", subjects.available().name],
    ["upd*.includepkgs", `${subjects.available().name.slice(0, 2)}*`],
    ["upd*.enabled", "0"],
    ["disable_excludes", random.pick(["main", "all"])],
  ]);
  return { [key]: value };
}
