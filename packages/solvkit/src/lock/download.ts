import { SolvkitError } from "@solvkit/core";
import { downloadPackages, type RefreshOptions } from "@solvkit/repos";
import type { DownloadedPackage, DownloadOptions } from "../apply/download.js";
import type { LockedPackage, Lockfile } from "./format.js";
import { readLockfile } from "./read.js";

/** How to download a lock. `repos` and `root` only supply credentials and keys; no metadata is read. */
export interface DownloadLockOptions extends Omit<RefreshOptions, "arch">, DownloadOptions {
  /** As the lock file spells them. Default: all that it has. */
  readonly arch?: string | readonly string[] | undefined;
}

function packagesOf({ architectures }: Lockfile, arch: string): readonly LockedPackage[] {
  if (Object.hasOwn(architectures, arch)) return architectures[arch].packages;
  const known = Object.keys(architectures).join(", ");
  throw new SolvkitError("INVALID_ARGUMENT", `The lock file has no architecture ${arch}, only ${known}`);
}

/** Fetches the packages of a lock file, and verifies each against it. */
export async function downloadLockfile(
  source: string | Lockfile,
  options: DownloadLockOptions,
): Promise<DownloadedPackage[]> {
  const lockfile = typeof source === "string" ? await readLockfile(source) : source;
  const archs = [options.arch ?? Object.keys(lockfile.architectures)].flat();
  const all = archs.flatMap((arch) => packagesOf(lockfile, arch));
  // A package for all architectures is locked once in each.
  const packages = [...new Map(all.map((entry) => [`${entry.url} ${entry.checksum}`, entry])).values()];
  const sources = archs.flatMap((arch) => lockfile.architectures[arch].sources);
  const files = packages.map(({ repo, url, mirrors = [], size, checksum, controlChecksum, trust }) => {
    const { signedBy, signsPackages: mustBeSigned } = sources.find(({ name }) => name === repo) ?? {};
    return {
      repo,
      dist: lockfile.dist,
      urls: [url, ...mirrors],
      size,
      checksum,
      controlChecksum,
      trust,
      signedBy,
      mustBeSigned,
    };
  });
  const results = await downloadPackages(files, { ...options, arch: archs[0], dist: lockfile.dist });
  return packages.map(({ name, evr, arch, repo }, index) => ({ name, evr, arch, repo, ...results[index] }));
}
