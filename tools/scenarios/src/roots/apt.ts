import { createHash } from "node:crypto";
import type { Fields, Package, Repository, Scenario } from "../scenario.js";
import { fieldLines, marked, type RootFiles, type RootWriter } from "./writer.js";

const SOURCE_ARCH = "source";

function stanza(fields: Fields): string {
  return `${fieldLines(fields, ": ")}\n`;
}

function control({ name, version, arch, fields }: Package, defaults: Fields): string {
  return stanza({ Package: name, Version: version, Architecture: arch, ...defaults, ...fields });
}

function indexes({ packages }: Repository, archs: readonly string[]): [path: string, text: string][] {
  const binary = (pkg: Package): string =>
    control(pkg, { Filename: `pool/${pkg.name}_${pkg.version.replace(/^\d+:/, "")}_${pkg.arch}.deb`, Size: "1" });
  const lists = archs.map((arch): [string, string] => {
    const members = packages.filter((pkg) => pkg.arch === arch || pkg.arch === "all");
    return [`binary-${arch}/Packages`, members.map(binary).join("")];
  });
  const sources = packages
    .filter(({ arch }) => arch === SOURCE_ARCH)
    .map((pkg) => control(pkg, { Architecture: "any", Binary: pkg.name, Directory: "pool" }));
  return sources.length > 0 ? [...lists, ["source/Sources", sources.join("")]] : lists;
}

/** The line of a source, and its lists as `apt-get update` leaves them. No server has the address. */
function source(repository: Repository, archs: readonly string[]): { line: string; lists: RootFiles } {
  const { name, attributes } = repository;
  const { host = `${name}.invalid`, component = "main", suite = name, codename = suite, ...rest } = attributes;
  const prefix = `var/lib/apt/lists/${host}_debian_dists_${suite}_`;
  const lists = indexes(repository, archs).map(([path, text]) => [`${component}/${path}`, text]);
  const sums = lists.map(
    ([path, text]) => ` ${createHash("sha256").update(text).digest("hex")} ${Buffer.byteLength(text)} ${path}\n`,
  );
  const release = {
    Suite: suite,
    Codename: codename,
    Date: "Thu, 01 Jan 2015 00:00:00 UTC",
    Architectures: archs.join(" "),
    Components: component,
    ...Object.fromEntries(Object.entries(rest).map(([key, value]) => [key[0].toUpperCase() + key.slice(1), value])),
  };
  const types = lists.length > archs.length ? ["deb", "deb-src"] : ["deb"];
  return {
    line: types.map((type) => `${type} [trusted=yes] http://${host}/debian ${suite} ${component}\n`).join(""),
    lists: Object.fromEntries([
      [`${prefix}Release`, `${fieldLines(release, ": ")}SHA256:\n${sums.join("")}`],
      ...lists.map(([path, text]) => [prefix + path.replaceAll("/", "_"), text]),
    ]),
  };
}

function extendedStates(scenario: Scenario): string {
  const entry = ({ name, arch }: Package): string =>
    stanza({ Package: name, Architecture: arch === "all" ? scenario.archs[0] : arch, "Auto-Installed": "1" });
  return marked(scenario, "automatic").map(entry).join("");
}

export const aptRoot: RootWriter = {
  marks: ["automatic", "hold"],
  files(scenario) {
    const { archs, repositories, installed } = scenario;
    const sources = repositories.map((repository) => source(repository, archs));
    const status = (pkg: Package): string =>
      control(pkg, { Status: `${pkg.marks.includes("hold") ? "hold" : "install"} ok installed` });
    return {
      "etc/apt/apt.conf.d/": "",
      "etc/apt/preferences.d/": "",
      "etc/apt/sources.list": sources.map(({ line }) => line).join(""),
      "etc/machine-id": "etc/machine-id" in scenario.files ? "" : `${"5c".repeat(16)}\n`,
      "var/lib/apt/extended_states": extendedStates(scenario),
      "var/lib/dpkg/arch": `${archs.join("\n")}\n`,
      "var/lib/dpkg/status": installed.map(status).join(""),
      ...Object.fromEntries(sources.flatMap(({ lists }) => Object.entries(lists))),
    };
  },
};
