// Against what a user would run instead, each side with its own cache warm.

import { join } from "node:path";
import { DESKTOPS } from "./inputs.js";
import { measure } from "./measure.js";
import { against, type Job, type Settings } from "./race.js";
import type { Row } from "./report.js";
import { aptRoot, dnfRoot } from "./roots.js";
import { namesAmong, type Side, solvkitCommand } from "./sides.js";

function inRoot(root: string, names: readonly string[], { folder }: Settings, ...options: string[]): Side {
  const command = solvkitCommand("install", "--root", root, "--cache-dir", join(folder, "cache"), ...options, ...names);
  return { command, read: namesAmong(names) };
}

function apt(settings: Settings): Row[] {
  const { root, config } = aptRoot(settings.folder);
  const aptGet = ["env", `APT_CONFIG=${config}`, "apt-get"];
  measure([...aptGet, "update"], settings.folder);
  return [["curl"], DESKTOPS].flatMap((names) => {
    const peer = { command: [...aptGet, "-s", "install", ...names], read: namesAmong(names) };
    const own = inRoot(root, names, settings, "--arch", "amd64");
    return against(`\`apt-get -s install ${names.join(" ")}\``, {}, [own, peer], settings);
  });
}

function dnf(settings: Settings): Row[] {
  const root = dnfRoot(settings.folder);
  const names = ["dnf", "openssh-server"];
  const command = [
    ...["dnf", "--assumeno", "--noplugins", "--releasever=9", "--forcearch=x86_64", `--installroot=${root}`],
    ...[`--config=${root}/etc/dnf/dnf.conf`, `--setopt=reposdir=${root}/etc/yum.repos.d`, "install", ...names],
  ];
  // dnf ends with 1 when its question is answered with no.
  const peer = { command, status: 1, read: namesAmong(names) };
  const own = inRoot(root, names, settings, "--arch", "x86_64");
  return against(`\`dnf --assumeno install ${names.join(" ")}\``, {}, [own, peer], settings);
}

export const TOOLS: Readonly<Record<string, Job>> = { apt, dnf };
