import { existsSync, lstatSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type Check, type Context, ensure } from "../harness/check.js";
import { runPeer } from "../harness/peer.js";
import { debianPackages, REQUEST } from "./debian-packages.js";
import { processorTime } from "./processor-time.js";
import { ensureSame, ScratchSystem } from "./scratch-system.js";
import { COMMAND } from "./through-command.js";

const PROGRAMS = [
  ["curl", "--version"],
  ["python3", "-c", "import ssl, sqlite3"],
  ["ssh", "-V"],
  ["sh", "-ec", "mkdir -p /run/sshd; /usr/sbin/sshd -t"],
  ["apt-get", "check"],
];

function within({ root }: ScratchSystem, ...command: string[]): string {
  return runPeer("chroot", [root, ...command]).stdout;
}

function commitTime({ root }: ScratchSystem, args: readonly string[]): number {
  return processorTime(process.execPath, [
    COMMAND,
    "install",
    ...args,
    "--root",
    root,
    "--cache-dir",
    `${root}-cache`,
    "--commit",
    "--yes",
  ]);
}

function compared(own: number, peer: number, name: string): string {
  const figure = `${own.toFixed(2)} s of processor time, ${name} ${peer.toFixed(2)} s`;
  ensure(own <= peer, figure);
  return figure;
}

function debianRoot(context: Context, recommends: boolean): string {
  const folder = debianPackages();
  const [own, peer] = [0, 1].map(() => new ScratchSystem("deb", context));
  const choice = recommends ? [] : ["--no-recommends"];
  const ownTime = commitTime(own, ["--essential", ...REQUEST, ...choice, "--repo", folder]);
  ensureSame(own.tool("--audit"), "", "dpkg's complaints");
  ensure(lstatSync(join(own.root, "dev/null")).isCharacterDevice(), "/dev/null is no device");
  ensure(!existsSync(join(own.root, "usr/sbin/policy-rc.d")), "The policy against services was left behind");
  ensure(!readFileSync("/proc/self/mountinfo", "utf8").includes(own.root), "A mount was left behind");
  for (const program of PROGRAMS) within(own, ...program);
  const manual = within(own, "apt-mark", "showmanual").split("\n");
  ensureSame(
    [...REQUEST, "libcurl4"].filter((name) => manual.includes(name)),
    REQUEST,
    "what apt calls manual",
  );
  ensureSame(within(own, "apt-get", "--simulate", "autoremove").match(/^Remv .*/gm), null, "what apt calls unneeded");
  const peerTime = processorTime("mmdebstrap", [
    ...["--mode=root", "--variant=essential", `--include=${REQUEST}`],
    `--aptopt=APT::Install-Recommends "${recommends}"`,
    // The cache folder may be closed to apt's own user.
    '--aptopt=APT::Sandbox::User "root"',
    ...["", peer.root, `deb [trusted=yes] copy://${folder} ./`],
  ]);
  const [ours, theirs] = [own.packages(), peer.packages()];
  const differences = [ours.filter((one) => !theirs.includes(one)), theirs.filter((one) => !ours.includes(one))];
  ensureSame(differences, [[], []], "only in solvkit's root, and only in mmdebstrap's");
  return `the same ${ours.length} packages; ${compared(ownTime, peerTime, "mmdebstrap")}`;
}

function rpmRoot(context: Context): string {
  const names = Array.from({ length: 200 }, (_, index) => `part${index}`);
  const folder = new ScratchSystem("rpm", context).build(
    ...names.map((name, index) => ({
      name,
      files: Array.from({ length: 10 }, (_, file) => `${name}-${file}`),
      fields: index > 0 ? [`Requires: ${names[index - 1]}`] : [],
      scripts: true,
    })),
  );
  runPeer("createrepo_c", ["--quiet", folder]);
  const config = join(context.scratch(), "dnf.conf");
  writeFileSync(config, `[main]\nreposdir=\nplugins=0\n[made]\nbaseurl=file://${folder}\ngpgcheck=0\n`);
  const runs = [0, 1, 2].map(() => {
    const [own, peer] = [0, 1].map(() => new ScratchSystem("rpm", context));
    const options = ["-y", "-c", config, `--installroot=${peer.root}`, "--releasever=1"];
    const times = [
      commitTime(own, ["part199", "--repo", folder]),
      processorTime("dnf", [...options, "install", "part199"]),
    ];
    own.ensureSound(...names.map((name) => `${name}-1`));
    ensureSame(own.packages(), peer.packages(), "the packages");
    ensureSame(own.takeTrace(), peer.takeTrace(), "the scripts");
    return times;
  });
  const [ownTime, peerTime] = [0, 1].map((side) => runs.map((times) => times[side]).sort((a, b) => a - b)[1]);
  return `the same ${names.length} packages and order of scripts; ${compared(ownTime, peerTime, "dnf")}`;
}

/** Whole roots, beside those that the distributions' own tools make of the same files. */
export const realRootChecks: Check[] = [
  { name: "a Debian root without recommends is mmdebstrap's", long: true, run: (c) => debianRoot(c, false) },
  { name: "a Debian root with recommends is mmdebstrap's", long: true, run: (c) => debianRoot(c, true) },
  { name: "a root of 200 rpm packages is dnf's", long: true, run: rpmRoot },
];
