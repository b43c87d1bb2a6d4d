import { existsSync, mkdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { runPeer } from "../harness/peer.js";

/** What is asked for beside the Essential packages. */
export const REQUEST: readonly string[] = ["apt", "curl", "python3", "openssh-server"];

/**
 * A flat repository with the request, all that it depends on and all that it recommends. The files come from
 * `apt-get download` on first use, and are kept in the user's cache folder.
 */
export function debianPackages(): string {
  const folder = join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "solvkit-conformance/debian-root");
  if (existsSync(folder)) return folder;
  const partial = `${folder}.partial`;
  mkdirSync(partial, { recursive: true });
  const empty = join(partial, "empty");
  writeFileSync(empty, "");
  const settings = [
    `Dir::State::status=${empty}`,
    `Dir::State::extended_states=${empty}`,
    "Dir::Cache::pkgcache=",
    "APT::Install-Recommends=true",
  ].flatMap((setting) => ["-o", setting]);
  const plan = runPeer("apt-get", ["--simulate", ...settings, "install", "?essential", ...REQUEST]).stdout;
  rmSync(empty);
  runPeer("apt-get", ["download", ...(plan.match(/(?<=^Inst )\S+/gm) ?? [])], { cwd: partial });
  writeFileSync(join(partial, "Packages"), runPeer("dpkg-scanpackages", ["."], { cwd: partial }).bytes);
  renameSync(partial, folder);
  return folder;
}
