import { downloadPackages, type RefreshOptions } from "@solvkit/repos";
import type { DownloadedPackage, DownloadOptions } from "../apply/download.js";
import { targetOf } from "./choose-target.js";
import type { LockedPackage, Lockfile } from "./format.js";
import { readLockfile } from "./read.js";

/** How to download a lock. `repos` and `root` only supply credentials and keys; no metadata is read. */
export interface DownloadLockOptions extends Omit<RefreshOptions, "arch">, DownloadOptions {
  /** As the lock file spells them. Default: all that it has. */
  readonly arch?: string | readonly string[] | undefined;
}

/** Fetches these packages of a lock, and verifies each against it. */
export async function downloadEntries(
  { dist, architectures }: Lockfile,
  packages: readonly LockedPackage[],
  options: RefreshOptions & DownloadOptions,
): Promise<DownloadedPackage[]> {
  const sourceOf = new Map(
    Object.values(architectures).flatMap(({ packages: all, sources }) =>
      all.map((entry) => [entry, sources.find(({ name }) => name === entry.repo)] as const),
    ),
  );
  const files = packages.map((entry) => {
    const { repo, url, mirrors = [], size, checksum, controlChecksum, trust } = entry;
    const { signedBy, signsPackages: mustBeSigned } = sourceOf.get(entry) ?? {};
    return { repo, dist, urls: [url, ...mirrors], size, checksum, controlChecksum, trust, signedBy, mustBeSigned };
  });
  const results = await downloadPackages(files, { ...options, dist });
  return packages.map(({ name, evr, arch, repo }, index) => ({ name, evr, arch, repo, ...results[index] }));
}

/** Fetches the packages of a lock file, and verifies each against it. */
export async function downloadLockfile(
  source: string | Lockfile,
  options: DownloadLockOptions,
): Promise<DownloadedPackage[]> {
  const lockfile = typeof source === "string" ? await readLockfile(source) : source;
  const archs = [options.arch ?? Object.keys(lockfile.architectures)].flat();
  const all = archs.flatMap((arch) => targetOf(lockfile, arch).packages);
  // A package for all architectures is locked once in each.
  const packages = [...new Map(all.map((entry) => [`${entry.url} ${entry.checksum}`, entry])).values()];
  return downloadEntries(lockfile, packages, { ...options, arch: archs[0] });
}
