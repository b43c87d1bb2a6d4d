import { groupBy } from "@solvkit/core/internal";
import { downloadPackages, type RefreshOptions } from "@solvkit/repos";
import { indexerFor } from "@solvkit/repos/internal";
import type { DownloadedPackage, DownloadOptions } from "../apply/download.js";
import { DRAFT, removeLeftovers } from "../apply/leftovers.js";
import { targetOf } from "./choose-target.js";
import type { LockedPackage, Lockfile } from "./format.js";
import { readLockfile } from "./read.js";

/** How to download a lock. `repos` and `root` only supply credentials and keys; no metadata is read. */
export interface DownloadLockOptions extends Omit<RefreshOptions, "arch">, DownloadOptions {
  /** As the lock file spells them. Default: all that it has. */
  readonly arch?: string | readonly string[] | undefined;
  /** Also write the index that makes `dest` a repository for the distribution's own tool. */
  readonly index?: boolean | undefined;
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
  for (const arch of archs) targetOf(lockfile, arch);
  const indexer = options.index && options.dest ? await indexerFor(lockfile.dist, options.dest) : undefined;
  const downloaded: DownloadedPackage[] = [];
  for (const [dest, group] of groupBy(archs, (arch) => indexer?.folderOf(arch) ?? options.dest)) {
    const all = group.flatMap((arch) => targetOf(lockfile, arch).packages);
    // A package for all architectures is locked once in each.
    const packages = [...new Map(all.map((entry) => [`${entry.url} ${entry.checksum}`, entry])).values()];
    const files = await downloadEntries(lockfile, packages, { ...options, dest, arch: group[0] });
    await removeLeftovers(dest, DRAFT);
    await indexer?.write(group[0], files, options.signal);
    downloaded.push(...files);
  }
  return downloaded;
}
