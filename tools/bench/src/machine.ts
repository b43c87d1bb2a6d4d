import { spawnSync } from "node:child_process";
import { availableParallelism, cpus, loadavg, machine, totalmem, type } from "node:os";
import { PYTHON } from "./measure.js";
import { SOLVKIT } from "./sides.js";

function versionBy(program: string, ...args: string[]): string {
  const { stdout } = spawnSync(program, args, { encoding: "utf8" });
  return /\d+(\.\d+)+/.exec(stdout ?? "")?.[0] ?? "of unknown version";
}

/** The hardware, how busy it is now, and the versions of both sides. */
export function describeMachine(): string {
  const [node, command] = SOLVKIT;
  const hardware = [
    cpus()[0]?.model ?? "An unknown processor",
    `${availableParallelism()} cores`,
    `${(totalmem() / 1e9).toFixed(0)} GB`,
    `${type()} ${machine()}`,
    `load average ${loadavg()[0].toFixed(1)} at the start`,
  ];
  const versions = [
    `solvkit ${versionBy(node, command, "--version")} on Node.js ${versionBy(node, "--version")}`,
    `apt ${versionBy("apt-get", "--version")}`,
    `dnf ${versionBy("dpkg-query", "-W", "dnf")}`,
    `libsolv ${versionBy("dpkg-query", "-W", "python3-solv")} with Python ${versionBy(PYTHON, "--version")}`,
  ];
  return `Hardware: ${hardware.join(", ")}.\nVersions: ${versions.join("; ")}.`;
}
