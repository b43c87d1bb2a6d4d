import type { Distribution, Policy, SolvableJson } from "@solvkit/core";
import type { ManagerName } from "@solvkit/managers";
import type { PackageFile, SourceDescription } from "@solvkit/repos";
import type { CatalogOptions } from "../catalog/options.js";
import type { ResolveRequest } from "../plan/request.js";
import { storedIn } from "./locations.js";

/** The version of a lock in memory. A file has version 2 if it holds relative locations. */
export const LOCKFILE_VERSION = 1;

/** What was asked for. Lists are sorted, and what was left at its default is absent. */
export interface LockRequest
  extends Pick<
      ResolveRequest,
      "install" | "essential" | "hold" | "prefer" | "multiversion" | "recommends" | "allowErasing" | "best" | "flags"
    >,
    Pick<CatalogOptions, "exclude" | "assumeProvided" | "poolFlags"> {}

/** The sources as they were named, without credentials, so that the lock can be checked and updated. */
export type LockInputs = Pick<CatalogOptions, "repos" | "root" | "installed" | "variables" | "modules"> &
  Pick<CatalogOptions, "setopt" | "targetRelease" | "enableRepos" | "disableRepos">;

/** One package to install. Packages are referred to as `name-evr.arch`. */
export interface LockedPackage
  extends SolvableJson,
    Pick<PackageFile, "size" | "checksum" | "controlChecksum" | "trust"> {
  readonly url: string;
  /** The same file on other mirrors. */
  readonly mirrors?: readonly string[] | undefined;
  readonly purl: string;
  readonly sourcePackage: string;
  /** The source package's own version. This and the next three are for SBOMs, and older locks lack them. */
  readonly sourceEvr?: string | undefined;
  readonly supplier?: string | undefined;
  readonly license?: string | undefined;
  /** In seconds since 1970. */
  readonly buildTime?: number | undefined;
  /** The locked packages that meet its requirements. */
  readonly dependencies: readonly string[];
  /** The locked packages that it brings in through weak dependencies. */
  readonly weakDependencies?: readonly string[] | undefined;
  /** The packages of the base that it takes the place of. */
  readonly replaces?: readonly string[] | undefined;
  /** The version that a fresh lock would have had, if this one was kept instead. */
  readonly newer?: string | undefined;
}

/** The installed packages that a lock builds on. */
export interface LockBase {
  readonly packages: number;
  /** Of the sorted list of those packages, as `sha256:hex`. */
  readonly checksum: string;
  /** Those that no source offers any more. */
  readonly unavailable: readonly string[];
  /** Those that must be erased. */
  readonly erase: readonly string[];
}

/** The lock for one architecture. */
export interface LockTarget {
  readonly sources: readonly SourceDescription[];
  readonly moduleStreams?: readonly string[] | undefined;
  readonly base?: LockBase | undefined;
  /** The packages, locked or of the base, that answer the request's SPECs. Older locks do not say. */
  readonly requested?: readonly string[] | undefined;
  /** In the order to install them. */
  readonly packages: readonly LockedPackage[];
}

/** The content of a lock file. Its URLs are absolute, however the file stores them. */
export interface Lockfile {
  readonly lockfileVersion: typeof LOCKFILE_VERSION;
  readonly dist: Distribution;
  readonly policy: Policy;
  /** Older locks have none; theirs is detected. */
  readonly manager?: ManagerName | undefined;
  readonly request: LockRequest;
  readonly inputs: LockInputs;
  readonly architectures: Readonly<Record<string, LockTarget>>;
}

/** The text of a lock file. With the `folder` that it will lie in, the files of its project are recorded relative to it. */
export function formatLock(lockfile: Lockfile, { folder }: { readonly folder?: string | undefined } = {}): string {
  return `${JSON.stringify(folder === undefined ? lockfile : storedIn(lockfile, folder), null, 2)}\n`;
}
