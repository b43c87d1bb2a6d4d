// Scratch systems whose only repositories are those of the corpus.

import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { corpusPath, debian } from "./inputs.js";
import { runSide } from "./race.js";
import { ownInstall } from "./sides.js";

/** With what they bring in, about as many packages as a server has. */
const INSTALLED = [
  "apt",
  "build-essential",
  "git",
  "default-jdk",
  "openssh-server",
  "postgresql",
  "python3",
  "systemd",
];

function put(root: string, path: string, content: string): string {
  const file = join(root, path);
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, content);
  return file;
}

/** The path of a new dpkg status file. */
export function installedStatus(folder: string): string {
  const main = debian(folder);
  const chosen = new Set(runSide(ownInstall(main, INSTALLED), folder).items);
  const isChosen = (stanza: string): boolean => {
    const [name, version, arch] = [/^Package: (.+)/m, /^Version: (.+)/m, /^Architecture: (.+)/m].map(
      (field) => field.exec(stanza)?.[1],
    );
    return chosen.has(`${name}-${version}.${arch}`);
  };
  const stanzas = readFileSync(main.files[0], "utf8").split("\n\n").filter(isChosen);
  return put(folder, "status", stanzas.map((stanza) => `${stanza}\nStatus: install ok installed\n\n`).join(""));
}

/** A Debian system, and the configuration file that confines apt to it. */
export function aptRoot(folder: string): { root: string; config: string } {
  const root = join(folder, "apt-root");
  const archive = join(folder, "archive");
  for (const path of ["etc/apt/apt.conf.d", "etc/apt/preferences.d", "var/lib/apt/lists/partial", "var/cache/apt"]) {
    mkdirSync(join(root, path), { recursive: true });
  }
  mkdirSync(archive);
  symlinkSync(debian(folder).files[0], join(archive, "Packages"));
  put(root, "etc/apt/sources.list", `deb [trusted=yes] file:${archive} ./\n`);
  const status = put(root, "var/lib/dpkg/status", readFileSync(installedStatus(folder), "utf8"));
  const settings = `Dir "${root}";\nDir::State::status "${status}";\nAPT::Architecture "amd64";\n`;
  return { root, config: put(folder, "apt.conf", settings) };
}

/** An empty CentOS system. */
export function dnfRoot(folder: string): string {
  const root = join(folder, "dnf-root");
  const section = (name: string): string =>
    `[${name}]\nname=${name}\nbaseurl=file://${corpusPath(`centos-stream-9/${name}`)}\ngpgcheck=0\nmetadata_expire=never\n`;
  put(root, "etc/yum.repos.d/centos.repo", ["baseos", "appstream"].map(section).join("\n"));
  put(root, "etc/dnf/dnf.conf", "[main]\nmodule_platform_id=platform:el9\n");
  return root;
}
